package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.Span;
import io.epiloop.engine.EngineOptions;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.ResultChunk;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Times what limits a shared cluster. {@code benchmarks/cluster} runs it, and no test profile does. */
class ClusterBenchmark {
    /** The system tests spare the services the optimising compiler. This option comes last, and brings it back. */
    private static final Map<String, String> COMPILED = Map.of("_JAVA_OPTIONS", "-XX:TieredStopAtLevel=4");

    private static final String SEIRD = """
            version: 1
            model:
              compartments: {S: 99900, E: 0, I: 100, R: 0, D: 0}
              transitions:
                infection: S -> E @ 0.3 * S * I / 100000
                onset: E -> I @ 0.2 * E
                recovery: I -> R @ 0.099 * I
                death: I -> D @ 0.001 * I
            outcomes: {deaths: final(D), peak: peak(I)}
            simulation: {method: binomial, step: 1, days: 365, replicates: 1000000, seed: 1}
            """;

    /** About 100 million events, in closed loop. */
    private static final String ONE_SECOND = Samples.SMALL.replace("replicates: 200", "replicates: 10000");

    @TempDir
    Path folder;

    @Test
    void aOneSecondRunBehindOthers() throws Exception {
        Map<String, String> settings = new HashMap<>(COMPILED);
        settings.put("EPILOOP_THREADS", "2");
        try (Cluster cluster = new Cluster(folder, settings, 1)) {
            for (int warmUp = 0; warmUp < 10; warmUp++) {
                secondsFor(cluster, ONE_SECOND);
            }
            timeBehind(cluster, 0, "no", "");
            timeBehind(cluster, 20, "waiting", Samples.WAITING);
            timeBehind(cluster, 4, "long", Samples.ENDLESS);
        }
    }

    private static void timeBehind(Cluster cluster, int count, String kind, String scenario) throws Exception {
        List<String> others = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            others.add(cluster.runs.submit(scenario));
        }
        List<String> seconds = new ArrayList<>();
        for (int turn = 0; turn < 5; turn++) {
            seconds.add("%.1f".formatted(secondsFor(cluster, ONE_SECOND)));
            Thread.sleep(3000);
        }
        System.out.printf("measured: behind %d %s runs, %s s%n", count, kind, seconds);
        for (String id : others) {
            cluster.runs.send("DELETE", "/api/v1/runs/" + id, "");
        }
    }

    private static double secondsFor(Cluster cluster, String scenario) throws Exception {
        long start = System.nanoTime();
        cluster.runs.awaitState(cluster.runs.submit(scenario), "completed");
        return (double) (System.nanoTime() - start) / 1e9;
    }

    @Test
    void scenarioServiceUnderWorkersThatTakeNoTime() throws Exception {
        try (Cluster cluster = new Cluster(folder, COMPILED, 0)) {
            for (int workers : new int[] {40, 1000}) {
                try (InstantWorkers unused = new InstantWorkers(cluster.backends.kafka(), workers)) {
                    String id = cluster.runs.submit(Samples.ENDLESS.replace("replicates: 100", "replicates: 10000000"));
                    Thread.sleep(30_000);
                    report(
                            "scenario-service with " + workers + " workers",
                            cluster.process("scenario-service"),
                            () -> cluster.runs.run(id).get("replicates_done").asDouble(),
                            () -> {
                                Thread.sleep(20_000);
                                return null;
                            });
                    assertThat(cluster.runs.metric("epiloop_runs_batches_retried_total"))
                            .isZero();
                    cluster.runs.send("DELETE", "/api/v1/runs/" + id, "");
                }
            }
        }
    }

    @Test
    void metricsServiceUnderResultsThatAreAlreadyOnTheirTopic() throws Exception {
        try (Cluster cluster = new Cluster(folder, COMPILED, 0);
                KafkaProducer<String, byte[]> producer = new KafkaProducer<>(
                        Map.of("bootstrap.servers", cluster.backends.kafka()),
                        new StringSerializer(),
                        new ByteArraySerializer())) {
            store(cluster, producer, "SEIRD for a year, warming up", SEIRD, 1024, 100);
            store(cluster, producer, "SEIRD for a year", SEIRD, 1024, 200);
            store(cluster, producer, "SEIRD for a year", SEIRD, 32, 2000);
            store(
                    cluster,
                    producer,
                    "SEIRD by week",
                    SEIRD.replace("days: 365", "days: 364, report_every: 7"),
                    1024,
                    400);
        }
    }

    private static void store(
            Cluster cluster, KafkaProducer<String, byte[]> producer, String name, String yaml, int size, int batches)
            throws Exception {
        Scenario scenario = Scenario.read(yaml);
        String run = UUID.randomUUID().toString();
        RunNotice opened = RunNotice.newBuilder()
                .setRunId(run)
                .setKind(RunNotice.Kind.OPENED)
                .setScenario(scenario.json())
                .build();
        producer.send(new ProducerRecord<>(Topic.RUNS.topicName(), run, opened.toByteArray()))
                .get();
        Callable<Double> stored = () -> Api.json(cluster.results.get("/api/v1/results/" + run))
                        .get("replicates_done")
                        .asDouble()
                / size;
        await().atMost(Processes.PATIENCE).ignoreExceptions().until(stored, count -> count == 0);
        List<ResultChunk> chunks = IntStream.range(0, batches)
                .parallel()
                .boxed()
                .flatMap(batch -> chunks(run, scenario.variants().get(0), new Span(batch * size, size)))
                .toList();
        report(
                "metrics-service, %s, %d replicates and %d kB a batch"
                        .formatted(
                                name,
                                size,
                                chunks.stream()
                                                .mapToLong(
                                                        chunk -> chunk.getData().size())
                                                .sum()
                                        / batches
                                        / 1000),
                cluster.process("metrics-service"),
                stored,
                () -> {
                    for (ResultChunk chunk : chunks) {
                        var unused = producer.send(new ProducerRecord<>(
                                Topic.RESULTS.topicName(),
                                run + chunk.getBatch().getFirst(),
                                chunk.toByteArray()));
                    }
                    return await().atMost(Processes.PATIENCE)
                            .pollInterval(Duration.ofMillis(200))
                            .until(
                                    () -> cluster.backends.query(
                                            "select replicates_done from results.run where id = '" + run + "'"),
                                    Integer.toString(batches * size)::equals);
                });
    }

    private static Stream<ResultChunk> chunks(String run, Variant variant, Span span) {
        ByteString bytes = BatchResults.packed(
                        BatchResults.simulate(variant, span, requests -> List.of(), EngineOptions.DEFAULT, true))
                .toByteString();
        int most = 768 * 1024;
        int total = bytes.size() / most + 1;
        return IntStream.range(0, total)
                .mapToObj(i -> ResultChunk.newBuilder()
                        .setBatch(BatchId.newBuilder()
                                .setRunId(run)
                                .setFirst(span.first())
                                .setCount(span.count()))
                        .setIndex(i)
                        .setTotal(total)
                        .setData(bytes.substring(i * most, Math.min(bytes.size(), (i + 1) * most)))
                        .build());
    }

    private static void report(String what, Process service, Callable<Double> batchesDone, Callable<?> load)
            throws Exception {
        double batchesBefore = batchesDone.call();
        Duration cpuBefore = service.info().totalCpuDuration().orElseThrow();
        long start = System.nanoTime();
        load.call();
        double seconds = (double) (System.nanoTime() - start) / 1e9;
        double batches = batchesDone.call() - batchesBefore;
        long cpuMs =
                service.info().totalCpuDuration().orElseThrow().minus(cpuBefore).toMillis();
        assertThat(batches).isPositive();
        System.out.printf(
                "measured: %s: %.1f batches a second, each %.1f ms of the service's own time on a core%n",
                what, batches / seconds, (double) cpuMs / batches);
    }
}

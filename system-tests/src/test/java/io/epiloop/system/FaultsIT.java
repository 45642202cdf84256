package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.epiloop.protocol.Topic;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Breaks a cluster on loopback while closed-loop runs go on. Each round has one major fault, and meanwhile some brief ones
 * on the links between the services and their backends. The order and the moments come from a seed.
 */
class FaultsIT {
    private enum Fault {
        WORKER,
        CONTROLLER,
        METRICS,
        SCENARIOS,
        BROKER,
        DATABASE,
        FREEZE,
        JOIN_OR_LEAVE,
        DUPLICATES,
        MALFORMED,
        VANISH,
        LONG_PARTITION,
        SILENCE
    }

    /** Thirty variants, so that a run has many more batches than its window holds. */
    private static final String SCENARIO =
            Samples.SMALL + "parameters: {x: 0}\nsweep: {x: {from: 1, to: 30, step: 1}}\n";

    /** The waits are shorter than by default, so that more faults fit in the time. */
    private static final Map<String, String> SETTINGS = Map.of(
            "EPILOOP_RESEND_SECONDS", "8", "EPILOOP_DATABASE_TIMEOUT_SECONDS", "5", "KAFKA_REQUEST_TIMEOUT_MS", "5000");

    private static final long SEED = Long.getLong("epiloop.seed", 1);

    @TempDir
    Path folder;

    private final Random random = new Random(SEED);
    private final List<String> submitted = new ArrayList<>();
    private final AtomicInteger injected = new AtomicInteger();
    private final ExecutorService meanwhile = Executors.newSingleThreadExecutor();
    private Cluster cluster;
    private LinkFaults majorLinkFaults;
    private LinkFaults briefLinkFaults;

    @Test
    @Tag("long")
    void oneFaultOfEachKindChangesNoByte() throws Exception {
        endure(Fault.values().length, 1);
    }

    @Test
    @Tag("soak")
    void twoHundredFaultsChangeNoByte() throws Exception {
        endure(40, 4);
        assertThat(injected).hasValue(200);
    }

    private void endure(int rounds, int briefFaultsPerRound) throws Exception {
        try (ProxiedCluster network = new ProxiedCluster(folder, SETTINGS, 2)) {
            cluster = network.cluster;
            majorLinkFaults = new LinkFaults(network, random.nextLong());
            briefLinkFaults = new LinkFaults(network, random.nextLong());
            Deck<Fault> faults = new Deck<>(List.of(Fault.values()), random);
            for (int i = 0; i < rounds; i++) {
                round(faults.draw(), briefFaultsPerRound);
            }
            Path expected = cluster.processes.results("simulate", cluster.processes.write(SCENARIO));
            cluster.awaitHealth();
            for (String id : submitted) {
                cluster.runs.awaitState(id, "completed");
                await().atMost(Processes.PATIENCE)
                        .untilAsserted(() -> assertThat(cluster.results
                                        .get("/api/v1/results/" + id)
                                        .statusCode())
                                .isEqualTo(200));
                cluster.results.assertResults(id, expected);
            }
            assertThat(cluster.backends.query("select count(*) from runs.run"))
                    .asInt()
                    .isEqualTo(submitted.size());
            System.out.printf("After %s faults, %d runs had the bytes of simulate%n", injected, submitted.size());
        } finally {
            meanwhile.shutdownNow();
        }
    }

    private void round(Fault fault, int briefFaults) throws Exception {
        String victim = victimOf(fault);
        awaitWorkUnderWay();
        Future<?> brief = meanwhile.submit(() -> {
            for (int i = 0; i < briefFaults; i++) {
                report(briefLinkFaults.injectBrief(victim));
            }
        });
        Thread.sleep(random.nextInt(300));
        Instant hit = Instant.now();
        String what = inject(fault, victim);
        // All that was in flight at the fault has to get through before the next round.
        String stillInFlight = "select count(*) from runs.batch where run_id || '/' || variant || '/' || first = any ('"
                + inFlight() + "'::text[])";
        await().atMost(Processes.PATIENCE)
                .until(() -> cluster.backends.query(stillInFlight).equals("0"));
        report(what + ": its batches were through after "
                + Duration.between(hit, Instant.now()).toSeconds() + " s");
        while (!brief.isDone()) {
            awaitWorkUnderWay();
        }
        brief.get();
        assertThat(cluster.backends.query("select error from runs.run where state = 'failed'"))
                .isEmpty();
    }

    private void report(String fault) {
        System.out.printf("fault %d, %s%n", injected.incrementAndGet(), fault);
    }

    private String inFlight() throws SQLException {
        return cluster.backends.query(
                "select coalesce(array_agg(run_id || '/' || variant || '/' || first), '{}')::text from runs.batch");
    }

    private void awaitWorkUnderWay() {
        await().atMost(Processes.PATIENCE).until(() -> {
            if (cluster.backends
                    .query(
                            "select count(*) from runs.run where state in ('queued', 'running') and replicates_done < replicates / 2")
                    .equals("0")) {
                submit();
            }
            return !inFlight().equals("{}");
        });
    }

    /** A request that fails may still have stored its run, and the key makes the next try find that one. */
    private void submit() {
        String key = UUID.randomUUID().toString();
        submitted.add(await().atMost(Processes.PATIENCE)
                .pollDelay(Duration.ZERO)
                .ignoreExceptions()
                .until(
                        () -> Api.json(cluster.runs.send("POST", "/api/v1/runs", SCENARIO, "Idempotency-Key", key))
                                .path("id")
                                .asText(),
                        id -> !id.isEmpty()));
    }

    /** The service whose process the fault strikes, if any. */
    private String victimOf(Fault fault) {
        return switch (fault) {
            case WORKER, FREEZE -> "sim-worker." + (1 + random.nextInt(2));
            case JOIN_OR_LEAVE -> "sim-worker.3";
            case CONTROLLER -> "policy-controller";
            case METRICS -> "metrics-service";
            case SCENARIOS -> "scenario-service";
            default -> "";
        };
    }

    /** Returns a description of the fault. */
    private String inject(Fault fault, String victim) throws Exception {
        switch (fault) {
            case WORKER, CONTROLLER, METRICS, SCENARIOS -> restart(victim);
            case BROKER -> cluster.backends.crashBroker();
            case DATABASE -> cluster.backends.crashDatabase();
            case FREEZE -> {
                Processes.signal(cluster.process(victim), "STOP");
                Thread.sleep(12_000);
                Processes.signal(cluster.process(victim), "CONT");
            }
            case JOIN_OR_LEAVE -> {
                if (cluster.process(victim) == null) {
                    cluster.start(victim);
                } else {
                    cluster.stop(victim);
                }
            }
            case DUPLICATES -> publish(latest());
            case MALFORMED ->
                publish(Stream.of(Topic.values())
                        .map(topic -> new ProducerRecord<>(topic.topicName(), noise(), noise()))
                        .toList());
            case VANISH -> vanish();
            case LONG_PARTITION -> {
                return majorLinkFaults.inject(LinkFaults.Kind.LONG_PARTITION);
            }
            case SILENCE -> {
                return majorLinkFaults.inject(LinkFaults.Kind.SILENCE);
            }
        }
        return fault.toString();
    }

    private void restart(String name) throws Exception {
        cluster.kill(name);
        cluster.start(name);
        if (ProxiedCluster.DATABASE_USERS.contains(name)) {
            // It would exit if the next fault took the database away while it starts.
            cluster.api(name).awaitHealth();
        }
    }

    private byte[] noise() {
        byte[] bytes = new byte[random.nextInt(60)];
        random.nextBytes(bytes);
        return bytes;
    }

    private Map<String, Object> client() {
        return Map.of("bootstrap.servers", cluster.backends.kafka());
    }

    private void publish(List<ProducerRecord<byte[], byte[]>> records) throws Exception {
        try (KafkaProducer<byte[], byte[]> producer =
                new KafkaProducer<>(client(), new ByteArraySerializer(), new ByteArraySerializer())) {
            for (ProducerRecord<byte[], byte[]> record : records) {
                producer.send(record).get();
            }
        }
    }

    /** Copies of the last few records on every partition. */
    private List<ProducerRecord<byte[], byte[]>> latest() {
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(client(), new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(Stream.of(Topic.values())
                    .flatMap(topic -> consumer.partitionsFor(topic.topicName()).stream())
                    .map(info -> new TopicPartition(info.topic(), info.partition()))
                    .toList());
            Map<TopicPartition, Long> starts = consumer.beginningOffsets(consumer.assignment());
            consumer.endOffsets(consumer.assignment())
                    .forEach((partition, end) -> consumer.seek(partition, Math.max(starts.get(partition), end - 4)));
            List<ProducerRecord<byte[], byte[]>> copies = new ArrayList<>();
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(10))) {
                copies.add(new ProducerRecord<>(record.topic(), record.partition(), record.key(), record.value()));
            }
            assertThat(copies).isNotEmpty();
            return copies;
        }
    }

    /** The workers are held still while a new run's batches are dealt, so that some are gone before anyone has read them. */
    private void vanish() throws Exception {
        List<Process> workers = IntStream.rangeClosed(1, 3)
                .mapToObj(i -> cluster.process("sim-worker." + i))
                .filter(Objects::nonNull)
                .toList();
        for (Process worker : workers) {
            Processes.signal(worker, "STOP");
        }
        try (Admin admin = Admin.create(client())) {
            Thread.sleep(1000);
            submit();
            Thread.sleep(1500);
            admin.deleteRecords(IntStream.range(0, 4)
                            .boxed()
                            .collect(Collectors.toMap(
                                    i -> new TopicPartition(Topic.BATCHES.topicName(), i),
                                    i -> RecordsToDelete.beforeOffset(-1))))
                    .all()
                    .get();
        } finally {
            for (Process worker : workers) {
                Processes.signal(worker, "CONT");
            }
        }
    }
}

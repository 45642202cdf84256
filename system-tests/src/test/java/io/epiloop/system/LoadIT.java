package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Large and hostile runs on a cluster whose services have 512 MB each. */
@Tag("soak")
class LoadIT {
    private static final String TINY = """
            version: 1
            model:
              compartments: {S: 95, I: 5, R: 0}
              levers: {lockdown: 0}
              transitions: {infection: S -> I @ 0.6 * (1 - lockdown) * S * I / 100, recovery: I -> R @ 0.2 * I}
            policies: [{type: on_off, signal: I, on_above: 15, off_below: 5, lever: lockdown, high: 0.9, every: 5}]
            outcomes: {infected: final(R)}
            simulation: {days: 20, replicates: 500, seed: 1}
            """;
    private static final List<String> SERVICES =
            List.of("scenario-service", "metrics-service", "policy-controller", "sim-worker.1");

    /** Forty optimising compilers would take a small machine's cores from the services. */
    private static final Map<String, String> LIGHT =
            Map.of("_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC", "EPILOOP_VECTOR", "false");

    @TempDir
    static Path folder;

    private static Cluster cluster;

    @BeforeAll
    static void start() throws IOException {
        cluster = new Cluster(folder, Map.of("EPILOOP_MAX_LOST_WORKERS", "3"), 1);
    }

    @AfterAll
    static void stop() throws IOException {
        cluster.close();
    }

    private static double liveMegabytes(String service) throws Exception {
        String jcmd = Path.of(Processes.JAVA).resolveSibling("jcmd").toString();
        String histogram = cluster.processes
                .finish(
                        "jcmd",
                        cluster.processes.start(
                                "jcmd",
                                Map.of(),
                                jcmd,
                                Long.toString(cluster.process(service).pid()),
                                "GC.class_histogram"))
                .output()
                .strip();
        return Double.parseDouble(histogram.substring(histogram.lastIndexOf(' '))) / 1e6;
    }

    /** Keeping as little as a byte for each of the ten million would show. */
    @Test
    void tenMillionReplicatesLeaveTheHeapsAsAHundredThousandDid() throws Exception {
        cluster.runs.awaitState(cluster.runs.submit(TINY.replace("500", "100000")), "completed");
        Map<String, Double> before = new HashMap<>();
        for (String service : SERVICES) {
            before.put(service, liveMegabytes(service));
        }
        String large = TINY.replace("500", "10000000");
        String id = cluster.runs.submit(large);
        await().atMost(Duration.ofMinutes(30))
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> !cluster.runs.run(id).get("state").asText().matches("queued|running"));
        cluster.runs.awaitState(id, "completed");
        cluster.results.assertResults(id, cluster.processes.results("simulate", cluster.processes.write(large)));
        for (String service : SERVICES) {
            double after = liveMegabytes(service);
            System.out.printf("%s: %.1f MB live, then %.1f MB%n", service, before.get(service), after);
            assertThat(after).as(service).isLessThan(before.get(service) + 8);
        }
    }

    /** The topics have four partitions. Each worker is a process with one thread and a small heap. */
    @Test
    void fortyWorkersAllGetWork() throws Exception {
        List<String> more =
                IntStream.rangeClosed(2, 40).mapToObj(i -> "sim-worker." + i).toList();
        try {
            for (String worker : more) {
                cluster.start(worker, LIGHT);
                cluster.api(worker).awaitHealth();
            }
            await().atMost(Processes.PATIENCE)
                    .until(() -> cluster.runs.metric("epiloop_runs_workers "), count -> count == 40);
            String scenario = TINY.replace("500", "8192");
            String id = cluster.runs.submit(scenario);
            cluster.runs.awaitState(id, "completed");

            for (String worker : more) {
                assertThat(cluster.api(worker).metric("epiloop_worker_replicates_total"))
                        .as(worker)
                        .isPositive();
            }
            cluster.results.assertResults(id, cluster.processes.results("simulate", cluster.processes.write(scenario)));
        } finally {
            for (String worker : more) {
                if (cluster.process(worker) != null) {
                    cluster.stop(worker);
                }
            }
        }
    }

    @Test
    void fiftyRunsAtOnceAllGetTheirOwnResults() throws Exception {
        List<String> scenarios = IntStream.range(0, 50)
                .mapToObj(i -> TINY.replace("seed: 1", "seed: " + i % 5))
                .toList();
        ExecutorService clients = Executors.newFixedThreadPool(50);
        List<Future<String>> ids = clients.invokeAll(scenarios.stream()
                .<Callable<String>>map(scenario -> () -> cluster.runs.submit(scenario))
                .toList());
        clients.shutdown();
        for (int seed = 0; seed < 5; seed++) {
            Path expected = cluster.processes.results("simulate", cluster.processes.write(scenarios.get(seed)));
            for (int i = seed; i < 50; i += 5) {
                cluster.runs.awaitState(ids.get(i).get(), "completed");
                cluster.results.assertResults(ids.get(i).get(), expected);
            }
        }
    }

    @Test
    void aBatchThatKillsItsWorkersFailsItsOwnRunAndNoOther() throws Exception {
        String poison = cluster.runs.submit(Files.readString(Path.of(Processes.example("track-and-test")))
                .replace("N: 100000", "N: 40000000")
                .replace("replicates: 1000", "replicates: 1"));
        String innocent = cluster.runs.submit(Samples.SMALL);
        await().atMost(Duration.ofMinutes(4)).until(() -> {
            if (!cluster.process("sim-worker.1").isAlive()) {
                cluster.start("sim-worker.1");
            }
            return cluster.runs.run(poison).get("state").asText().equals("failed");
        });
        assertThat(cluster.runs.run(poison).get("error").asText()).contains("3 workers died on this batch");
        cluster.runs.awaitState(innocent, "completed");
    }

    @Test
    void aRunOfANewerVersionFails() throws Exception {
        cluster.stop("metrics-service");
        String id = cluster.runs.submit(TINY);
        cluster.backends.query("update runs.run set numerics = numerics + 1 where id = '" + id + "'");
        cluster.start("metrics-service");
        cluster.runs.awaitState(id, "failed");
        assertThat(cluster.runs.run(id).get("error").asText()).contains("numerics version");
        assertThat(cluster.runs.run(id).get("replicates_done").asInt()).isZero();
    }
}

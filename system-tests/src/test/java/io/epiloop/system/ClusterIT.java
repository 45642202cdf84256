package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.epiloop.platform.Backends;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.protocol.internal.Heartbeats;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The broker, the database and the four services as separate processes, with two workers. */
class ClusterIT {
    @TempDir
    static Path folder;

    private static Cluster cluster;
    private static Processes processes;
    private static Backends backends;
    private static Api runs;
    private static Api results;

    @BeforeAll
    static void startCluster() throws Exception {
        cluster = new Cluster(folder, Map.of("EPILOOP_MAX_QUEUED_RUNS", "2", "EPILOOP_MAX_DATASET_MIB", "1"), 2);
        processes = cluster.processes;
        backends = cluster.backends;
        runs = cluster.runs;
        results = cluster.results;
    }

    @AfterAll
    static void stopCluster() throws IOException {
        cluster.close();
    }

    private static double ofWorkers(String metric) throws Exception {
        return cluster.api("sim-worker.1").metric(metric)
                + cluster.api("sim-worker.2").metric(metric);
    }

    private static void assertSameAsSimulate(String id, String scenario) throws Exception {
        runs.awaitState(id, "completed");
        results.assertResults(id, processes.results("simulate", processes.write(scenario)));
    }

    @Test
    void twoWorkersOnTheVectorPathGiveTheBytesOfSimulate() throws Exception {
        String example = Files.readString(Path.of(Processes.example("on-off-lockdown")));
        double decisionsBefore = cluster.api("policy-controller").metric("epiloop_controller_decisions_total");
        assertSameAsSimulate(runs.submit(example), example);
        for (String worker : List.of("sim-worker.1", "sim-worker.2")) {
            assertThat(cluster.api(worker).metric("epiloop_worker_replicates_total{path=\"exact, vector path"))
                    .as(worker)
                    .isPositive();
        }
        assertThat(cluster.api("policy-controller").metric("epiloop_controller_decisions_total") - decisionsBefore)
                .isGreaterThanOrEqualTo(2 * 1000 * 366);
    }

    @Test
    void policiesByRegionShareEachRequestAndGiveTheBytesOfSimulate() throws Exception {
        String regions = """
                version: 1
                strata: {region: [a, b, c, d, e, f]}
                parameters: {N.region: [300, 400, 500, 600, 700, 800]}
                model:
                  compartments: {S.region: N.region - 10, I.region: 10}
                  levers: {lockdown.region: 0}
                  transitions:
                    infection: S.region -> I.region @ 0.3 * (1 - lockdown.region) * S.region * I.region / N.region
                    recovery: I.region -> S.region @ 0.15 * I.region
                policies:
                  - {type: on_off, signal: I.region, lever: lockdown.region, high: 0.9,
                     on_above: 0.08 * N.region, off_below: 0.04 * N.region}
                outcomes: {infected: final(count(infection))}
                simulation: {days: 40, replicates: 16, seed: 1}
                """;
        Api controller = cluster.api("policy-controller");
        double requestsBefore = controller.metric("epiloop_controller_requests_seconds_count");
        double tripsBefore = ofWorkers("epiloop_worker_round_trips_seconds_count");
        double repeatsBefore = ofWorkers("epiloop_worker_requests_repeated_total");
        assertSameAsSimulate(runs.submit(regions), regions);
        double trips = ofWorkers("epiloop_worker_round_trips_seconds_count") - tripsBefore;
        double repeats = ofWorkers("epiloop_worker_requests_repeated_total") - repeatsBefore;
        assertThat(trips).isPositive();
        assertThat(controller.metric("epiloop_controller_requests_seconds_count") - requestsBefore)
                .isBetween(trips, trips + repeats);
    }

    @Test
    @Tag("long")
    void aClosedLoopWaitsForTheControllerAndFinishesOnceItIsBack() throws Exception {
        cluster.kill("policy-controller");
        double repeatsBefore = ofWorkers("epiloop_worker_requests_repeated_total");
        String id = runs.submit(Samples.SMALL);
        await().atMost(Processes.PATIENCE)
                .until(() -> ofWorkers("epiloop_worker_requests_repeated_total") >= repeatsBefore + 4);
        assertThat(runs.run(id).get("state").asText()).isEqualTo("running");
        assertThat(runs.run(id).get("replicates_done").asInt()).isZero();
        cluster.start("policy-controller");
        assertSameAsSimulate(id, Samples.SMALL);
    }

    @Test
    @Tag("long")
    void aPredictivePolicyGivesTheBytesOfSimulateThoughItsControllerIsKilledInMidRun() throws Exception {
        Api controller = cluster.api("policy-controller");
        double decisionsBefore = controller.metric("epiloop_controller_decisions_total");
        String scenario = Samples.predictive(200, 70, 24);
        String id = runs.submit(scenario);
        await().atMost(Processes.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> controller.metric("epiloop_controller_decisions_total") > decisionsBefore + 24 * 8);
        cluster.kill("policy-controller");
        assertThat(runs.run(id).get("state").asText()).isEqualTo("running");
        cluster.start("policy-controller");
        assertSameAsSimulate(id, scenario);
        assertThat(controller.metric("epiloop_controller_decisions_total")).isPositive();
    }

    @Test
    @Tag("long")
    void aSlowDecisionIsNotAskedForAgain() throws Exception {
        Api controller = cluster.api("policy-controller");
        runs.awaitState(runs.submit(Samples.SMALL), "completed");
        double repeatsBefore = ofWorkers("epiloop_worker_requests_repeated_total");
        // The work grows until some answer takes longer than the 2 s after which a worker asks again. More transitions
        // cost
        // time alone, whereas more rollouts or a longer horizon would soon be refused for their memory.
        for (int ways = 1; controller.metric("epiloop_controller_requests_seconds_max") < 2.5; ways *= 3) {
            String rate = ": I -> @ 0.1 / " + ways + " * I";
            String slow = Samples.predictive(100_000, 1, 1)
                    .replace("horizon: 28", "horizon: 100")
                    .replace(
                            "recovery: I -> @ 0.1 * I",
                            IntStream.range(0, ways)
                                    .mapToObj(i -> "recovery" + i + rate)
                                    .collect(Collectors.joining(", ")));
            runs.awaitState(runs.submit(slow), "completed");
        }
        assertThat(ofWorkers("epiloop_worker_requests_repeated_total")).isEqualTo(repeatsBefore);
    }

    @Test
    void resultsLargerThanARecordAndValuesThatAreNotFiniteArriveWhole() throws Exception {
        String wide = """
                version: 1
                model: {compartments: {X: 0}, transitions: {arrival: -> X @ 1e6}}
                observables: {root: sqrt(X), inverse: 1 / X}
                outcomes: {root: final(root), undefined: "sqrt(-1 - final(X))", endless: peak(inverse)}
                simulation: {method: leap, days: 2000, replicates: 70, seed: 1}
                """;
        assertSameAsSimulate(runs.submit(wide), wide);
        assertThat(results.metric("epiloop_results_chunks_total{receipt=\"incomplete\""))
                .isPositive();
    }

    @Test
    @Tag("long")
    void aGraphFileReachesTheWorkersByItsHashAndNeverByItsPath() throws Exception {
        String graph = IntStream.range(0, 400)
                .mapToObj(i -> (i % 100) + "," + ((i * i + 1) % 97))
                .collect(Collectors.joining("\n"));
        String scenario = Samples.onGraph(Files.writeString(folder.resolve("graph.csv"), graph));
        assertThat(runs.send("POST", "/api/v1/runs", scenario).body()).contains("a server opens no paths");
        String hash = Api.json(runs.send("POST", "/api/v1/datasets", graph))
                .get("sha256")
                .asText();
        assertThat(runs.get("/api/v1/datasets").body()).contains(hash);
        String id = runs.submit(scenario.replace("graph.csv", "gone.csv#sha256=" + hash));
        assertSameAsSimulate(id, scenario);
    }

    @Test
    void aFailingBatchFailsItsRunWithTheCause() throws Exception {
        String id = runs.submit(Samples.SMALL.replace("@ 0.1 * I", "@ -1"));
        runs.awaitState(id, "failed");
        assertThat(runs.run(id).get("error").asText())
                .startsWith("variant base, replicate ")
                .contains("the rate of 'recovery' is -1");
        await().atMost(Processes.PATIENCE)
                .until(() -> results.get("/api/v1/results/" + id).body().contains("\"failed\""));
        assertThat(results.get("/api/v1/results/" + id + "/series.csv").statusCode())
                .isEqualTo(409);
    }

    @Test
    void cancellingFreesTheWorkersAndDeletingFreesTheData() throws Exception {
        String endless = runs.submit(Samples.ENDLESS);
        runs.awaitState(endless, "running");
        assertThat(Api.json(runs.send("POST", "/api/v1/runs/" + endless + "/cancel", ""))
                        .get("state")
                        .asText())
                .isEqualTo("cancelled");
        await().atMost(Processes.PATIENCE).until(() -> ofWorkers("epiloop_worker_batches_running") == 0);
        String id = runs.submit(Samples.SMALL);
        assertThat(results.get("/api/v1/results/" + id + "/events")
                        .body()
                        .lines()
                        .filter(line -> line.startsWith("data:"))
                        .toList())
                .last()
                .asString()
                .contains("\"completed\"", "\"replicates_done\":200");
        runs.awaitState(id, "completed");
        assertThat(runs.send("POST", "/api/v1/runs/" + id + "/cancel", "").statusCode())
                .isEqualTo(409);
        assertThat(runs.get("/api/v1/runs").body()).containsSubsequence(id, endless);

        assertThat(runs.send("DELETE", "/api/v1/runs/" + id, "").statusCode()).isEqualTo(204);
        assertThat(runs.get("/api/v1/runs/" + id).statusCode()).isEqualTo(404);
        await().atMost(Processes.PATIENCE)
                .until(() -> backends.query("select id from runs.run where id = '" + id
                                + "' union select run_id from results.band where run_id = '" + id + "'")
                        .isEmpty());
    }

    @Test
    void anIdempotencyKeyMakesOneRun() throws Exception {
        String unseeded = Samples.SMALL.replace(", seed: 1", "");
        JsonNode first = Api.json(runs.send("POST", "/api/v1/runs", unseeded, "Idempotency-Key", "it's one"));
        assertThat(Api.json(runs.send("POST", "/api/v1/runs", unseeded, "Idempotency-Key", "it's one"))
                        .get("id"))
                .isEqualTo(first.get("id"));
        assertThat(runs.send("POST", "/api/v1/runs", Samples.SMALL, "Idempotency-Key", "it's one")
                        .statusCode())
                .isEqualTo(409);
        runs.awaitState(first.get("id").asText(), "completed");
    }

    @Test
    void errorsAreProblemDocuments() throws Exception {
        HttpResponse<String> refusal = runs.send(
                "POST", "/api/v1/runs", Samples.SMALL.replace("days", "dais").replace("0.1 * I", "0.1 * J"));
        assertThat(refusal.statusCode()).isEqualTo(400);
        assertThat(Api.json(refusal).get("problems").findValuesAsText("key"))
                .containsExactly("model.transitions.recovery", "simulation.dais", "simulation.days");
        for (HttpResponse<String> error : List.of(
                refusal,
                runs.send("POST", "/api/v1/runs", ""),
                runs.get("/api/v1/runs/nope"),
                runs.get("/nothing"),
                runs.get("/api/v1/runs?limit=-1"),
                results.get("/api/v1/results/" + UUID.randomUUID()))) {
            assertThat(error.headers().firstValue("Content-Type").orElseThrow()).startsWith("application/problem+json");
            assertThat(Api.json(error).get("status").asInt())
                    .isEqualTo(error.statusCode())
                    .isBetween(400, 404);
        }
    }

    @Test
    void aMalformedRecordStopsNothing() throws Exception {
        try (KafkaProducer<String, String> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", backends.kafka()), new StringSerializer(), new StringSerializer())) {
            for (Topic topic : Topic.values()) {
                producer.send(new ProducerRecord<>(topic.topicName(), "key", "not a message"))
                        .get();
            }
        }
        await().atMost(Processes.PATIENCE)
                .until(() -> results.metric("epiloop_dead_letters_total") == 2
                        && runs.metric("epiloop_dead_letters_total") == 1);
        assertSameAsSimulate(runs.submit(Samples.SMALL), Samples.SMALL);
    }

    @Test
    void everyServiceHasHealthMetricsAndAnApiDescription() throws Exception {
        for (Api service : cluster.apis()) {
            service.awaitHealth();
            assertThat(service.metric("jvm_threads_live_threads")).isPositive();
            assertThat(service.get("/q/openapi").body()).contains("openapi");
        }
        assertThat(backends.query("show fsync")).isEqualTo("on");
    }

    @Test
    @Tag("long")
    void aRunThatWaitsForItsControllerSaysSoAndChangesNoByteOfAnother() throws Exception {
        String waiting = runs.submit(Samples.WAITING);
        try {
            await().atMost(Processes.PATIENCE)
                    .until(
                            () -> runs.run(waiting).path("stage").asText(),
                            "waiting for the external controller absent"::equals);
            assertSameAsSimulate(runs.submit(Samples.SMALL), Samples.SMALL);
        } finally {
            runs.send("DELETE", "/api/v1/runs/" + waiting, "");
        }
    }

    @Test
    void aSmallRunPassesAnEndlessOneAndTheQueueHasALimit() throws Exception {
        String endless = runs.submit(Samples.ENDLESS);
        await().atMost(Processes.PATIENCE).until(() -> ofWorkers("epiloop_worker_batches_running") >= 6);
        String small = Samples.SMALL.replace("days: 100", "days: 10");
        assertSameAsSimulate(runs.submit(small), small);
        String second = runs.submit(Samples.ENDLESS);
        HttpResponse<String> refusal = runs.send("POST", "/api/v1/runs", Samples.SMALL);
        assertThat(refusal.statusCode() + refusal.body()).startsWith("429").contains("EPILOOP_MAX_QUEUED_RUNS");
        for (String id : List.of(endless, second)) {
            assertThat(runs.send("DELETE", "/api/v1/runs/" + id, "").statusCode())
                    .isEqualTo(204);
        }
    }

    @Test
    void progressMovesWithinAReplicateAndNeitherGoesBackNorPastTheEnd() throws Exception {
        String id = runs.submit(Samples.ENDLESS.replace("replicates: 100", "replicates: 1"));
        Callable<Double> simulated =
                () -> runs.run(id).get("replicates_simulated").asDouble();
        await().atMost(Processes.PATIENCE).until(simulated, share -> share > 0);
        assertThat(runs.run(id).get("replicates_done").asInt()).isZero();

        BatchId batch = BatchId.newBuilder().setRunId(id).setCount(1).build();
        // A later attempt that has come less far, and news from before a restart, change nothing.
        reportProgress(Map.of(batch, 0.5, batch.toBuilder().setRestarts(1).build(), 0.75));
        await().atMost(Processes.PATIENCE).until(simulated, share -> share == 0.5);
        reportProgress(Map.of(batch, 0.25));

        backends.query("update runs.batch set phase = 'READY' where run_id = '" + id + "'");
        await().atMost(Processes.PATIENCE)
                .until(() -> backends.query("select lease from runs.batch where run_id = '" + id + "'"), "2"::equals);
        assertThat(simulated.call()).as("after the batch was leased again").isEqualTo(0.5);

        reportProgress(Map.of(batch, 7.0));
        await().atMost(Processes.PATIENCE).until(simulated, share -> share == 1);
        assertThat(runs.send("DELETE", "/api/v1/runs/" + id, "").statusCode()).isEqualTo(204);
    }

    /** As a worker that has no numerics version, and so is given no batch. */
    private static void reportProgress(Map<BatchId, Double> replicates) throws Exception {
        Progress.Builder news = Progress.newBuilder();
        news.getHeartbeatBuilder().setWorker("onlooker");
        replicates.forEach((batch, count) ->
                news.getHeartbeatBuilder().addHoldingsBuilder().setBatch(batch).setReplicates(count));
        try (KafkaProducer<String, byte[]> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", backends.kafka()), new StringSerializer(), new ByteArraySerializer())) {
            producer.send(new ProducerRecord<>(
                            Topic.PROGRESS.topicName(),
                            Heartbeats.KEY,
                            news.build().toByteArray()))
                    .get();
        }
    }

    @Test
    void onLoopbackForeignHostsAndOriginsAreRefusedAndSoAreHugeBodies() throws Exception {
        assertThat(runs.raw("GET /api/v1/runs", "Host: rebound.example")).contains(" 403 ", "only to localhost");
        assertThat(runs.send("POST", "/api/v1/runs", Samples.SMALL, "Origin", "http://localhost:1")
                        .statusCode())
                .isEqualTo(403);
        assertThat(runs.send("GET", "/api/v1/runs", "", "Origin", runs.base()).statusCode())
                .isEqualTo(200);
        assertThat(runs.raw("POST /api/v1/datasets", "Host: localhost\r\nContent-Length: 2000000"))
                .contains(" 413 ", "EPILOOP_MAX_DATASET_MIB");
    }
}

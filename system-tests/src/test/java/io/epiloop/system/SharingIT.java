package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs that share workers of one thread, with one partition a topic, a short lease and a short wait for results. */
@Tag("soak")
class SharingIT {
    private static final String ONE_ENDLESS_REPLICATE = Samples.ENDLESS.replace("replicates: 100", "replicates: 1");

    @TempDir
    static Path folder;

    private static Cluster cluster;
    private static Api runs;
    private static Path expected;

    private final List<String> submitted = new ArrayList<>();

    @BeforeAll
    static void start() throws IOException {
        cluster = new Cluster(
                folder,
                Map.of("EPILOOP_PARTITIONS", "1", "EPILOOP_LEASE_SECONDS", "6", "EPILOOP_RESEND_SECONDS", "2"),
                1);
        runs = cluster.runs;
        expected = cluster.processes.results("simulate", cluster.processes.write(Samples.SMALL));
    }

    @AfterAll
    static void stop() throws IOException {
        cluster.close();
    }

    @AfterEach
    void deleteRuns() throws Exception {
        for (String id : submitted) {
            runs.send("DELETE", "/api/v1/runs/" + id, "");
        }
        await().atMost(Processes.PATIENCE)
                .until(() -> cluster.backends.query("select count(*) from runs.run"), "0"::equals);
    }

    private String submit(String scenario) throws Exception {
        submitted.add(runs.submit(scenario));
        return submitted.get(submitted.size() - 1);
    }

    private void assertASmallRunPasses() throws Exception {
        String id = submit(Samples.SMALL);
        runs.awaitState(id, "completed");
        cluster.results.assertResults(id, expected);
    }

    private static void awaitStage(String id, String stage) {
        await().atMost(Processes.PATIENCE)
                .ignoreExceptions()
                .until(() -> runs.run(id).get("stage").asText(), stage::equals);
    }

    private static void awaitMetric(String name, Predicate<Double> condition) {
        await(name).atMost(Processes.PATIENCE).ignoreExceptions().until(() -> runs.metric(name), condition);
    }

    /** The phase, the number of leases and the number of losses of a run's only batch. */
    private static String leaseOf(String id) throws SQLException {
        return cluster.backends.query(
                "select concat_ws(' ', phase, lease, cardinality(lost_workers)) from runs.batch where run_id = '" + id
                        + "'");
    }

    private static void awaitLease(String id, String lease) {
        await().atMost(Processes.PATIENCE).until(() -> leaseOf(id), lease::equals);
    }

    @Test
    void twentyRunsThatWaitForAControllerSaySoAndHoldUpNoOther() throws Exception {
        for (int i = 0; i < 20; i++) {
            submit(Samples.WAITING);
        }
        submitted.forEach(id -> awaitStage(id, "waiting for the external controller absent"));
        awaitMetric("epiloop_runs_waiting{reason=\"external_controller\"", count -> count == 20);
        assertThat(Api.json(runs.get("/api/v1/runs/backlog"))
                        .get("backlog_threads")
                        .asDouble())
                .isZero();

        assertASmallRunPasses();

        Api worker = cluster.api("sim-worker.1");
        assertThat(worker.metric("epiloop_worker_requests_repeated_total{controller=\"external\""))
                .isGreaterThanOrEqualTo(20);
        assertThat(cluster.backends.query("select max(lease) from runs.batch")).isEqualTo("1");
    }

    @Test
    void fourRunsOfEndlessReplicatesAllAdvanceAndHoldUpNoOther() throws Exception {
        for (int i = 0; i < 4; i++) {
            submit(Samples.ENDLESS);
        }
        for (String id : submitted) {
            awaitMetric("epiloop_runs_share{run=\"" + id, share -> share > 0.1 && share < 0.4);
            awaitMetric("epiloop_runs_progress{run=\"" + id, share -> share > 0);
        }
        JsonNode backlog = Api.json(runs.get("/api/v1/runs/backlog"));
        assertThat(backlog.get("threads").asInt()).isEqualTo(1);
        assertThat(backlog.get("backlog_threads").asDouble())
                .as("one for each replicate")
                .isEqualTo(400);

        assertASmallRunPasses();
    }

    @Test
    void aLongBatchKeepsItsLeaseAndOnlyARealDeathIsCountedAndRemembered() throws Exception {
        String id = submit(ONE_ENDLESS_REPLICATE);
        awaitLease(id, "STARTED 1 0");
        await().during(Duration.ofSeconds(14))
                .atMost(Duration.ofSeconds(20))
                .until(() -> leaseOf(id), "STARTED 1 0"::equals);

        cluster.stop("sim-worker.1");
        awaitLease(id, "READY 1 0");
        awaitStage(id, "waiting for a worker; none is running");
        cluster.start("sim-worker.1");
        awaitLease(id, "STARTED 2 0");

        cluster.kill("sim-worker.1");
        awaitLease(id, "READY 2 1");
        cluster.kill("scenario-service");
        cluster.start("scenario-service");
        cluster.start("sim-worker.1");
        awaitLease(id, "STARTED 3 1");
    }

    @Test
    void aWorkerBeyondTheNumberOfPartitionsGetsWork() throws Exception {
        String id = submit(Samples.ENDLESS.replace("replicates: 100", "replicates: 2"));
        await().atMost(Processes.PATIENCE)
                .until(() -> runs.run(id).get("replicates_simulated").asDouble() > 0);

        cluster.start("sim-worker.2");

        await().atMost(Processes.PATIENCE)
                .until(
                        () -> cluster.backends.query(
                                "select count(distinct worker) from runs.batch where phase = 'STARTED'"),
                        "2"::equals);
        cluster.stop("sim-worker.2");
    }

    @Test
    void aRunSaysWhichServiceItWaitsForAndTheLagOfAStoppedConsumerGrows() throws Exception {
        Process metrics = cluster.process("metrics-service");
        Process controller = cluster.process("policy-controller");
        String id;
        try {
            Processes.signal(controller, "STOP");
            id = submit(Samples.SMALL);
            awaitStage(id, "waiting for policy-controller");

            Processes.signal(metrics, "STOP");
            Processes.signal(controller, "CONT");
            awaitStage(id, "waiting for metrics-service");
            awaitMetric("epiloop_runs_lag_seconds{topic=\"epiloop.results\"", seconds -> seconds > 5);
        } finally {
            Processes.signal(controller, "CONT");
            Processes.signal(metrics, "CONT");
        }
        runs.awaitState(id, "completed");
        cluster.results.assertResults(id, expected);
    }
}

package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The services tell a database that is away, for which they wait, from one that refuses their work. */
@Tag("long")
class DatabaseFaultsIT {
    @TempDir
    static Path folder;

    private static ProxiedCluster network;
    private static Cluster cluster;

    @BeforeAll
    static void startCluster() throws IOException {
        network = new ProxiedCluster(folder, Map.of("EPILOOP_DATABASE_TIMEOUT_SECONDS", "4"), 1);
        cluster = network.cluster;
    }

    @AfterAll
    static void stopCluster() throws IOException {
        network.close();
    }

    @Test
    void aRunWhoseResultCannotBeStoredFailsWithTheCauseAndTheNextOneWorks() throws Exception {
        cluster.backends.query("alter table results.outcome rename to mislaid");
        try {
            String id = cluster.runs.submit(Samples.SMALL);
            cluster.runs.awaitState(id, "failed");
            assertThat(cluster.runs.run(id).get("error").asText())
                    .contains("metrics-service cannot store a result", "\"outcome\" does not exist", "undo any change");
        } finally {
            cluster.backends.query("alter table results.mislaid rename to outcome");
        }
        cluster.runs.awaitState(cluster.runs.submit(Samples.SMALL), "completed");
    }

    /** The scheduler, the reader of the workers' news and the outbox each meet one of these faults. */
    @ParameterizedTest
    @CsvSource({
        "batch, cannot schedule the run",
        "measured, cannot record the run's progress",
        "study, cannot deal the run out"
    })
    void aFaultInScenarioServicesOwnTablesFailsTheRunWithTheCause(String table, String task) throws Exception {
        String search = Samples.SMALL.replace("0.3 *", "beta *").replace("replicates: 200", "replicates: 8")
                + "parameters: {beta: 0.3}\nsolve: {parameter: beta, min: 0.1, max: 1, outcome: infected, target: 500}\n";
        String id;
        cluster.backends.query("alter table runs." + table + " rename to mislaid");
        try {
            id = cluster.runs.submit(search);
            cluster.runs.awaitState(id, "failed");
            assertThat(cluster.runs.run(id).get("error").asText())
                    .contains("scenario-service " + task, "\"" + table + "\" does not exist", "undo any change");
        } finally {
            cluster.backends.query("alter table runs.mislaid rename to " + table);
        }
        await().atMost(Processes.PATIENCE)
                .until(() -> cluster.backends
                        .query(
                                "select notice is null and not exists (select from runs.batch where run_id = id) from runs.run where id = '"
                                        + id + "'")
                        .equals("t"));
        cluster.runs.awaitState(cluster.runs.submit(Samples.SMALL), "completed");
    }

    @Test
    void connectionsThatGoSilentInMidRunAreGivenUpAndTheRunCompletes() throws Exception {
        String scenario = Samples.SMALL + "parameters: {x: 0}\nsweep: {x: {from: 1, to: 20, step: 1}}\n";
        String id = cluster.runs.submit(scenario);
        await().atMost(Processes.PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> cluster.runs.run(id).get("replicates_done").asInt() > 0);
        for (String service : ProxiedCluster.DATABASE_USERS) {
            assertThat(network.toDatabase(service).silence()).isTrue();
        }
        assertThat(cluster.backends.query("select state from runs.run where id = '" + id + "'"))
                .isEqualTo("running");
        cluster.runs.awaitState(id, "completed");
        cluster.results.awaitHealth();
        cluster.results.assertResults(id, cluster.processes.results("simulate", cluster.processes.write(scenario)));
    }
}

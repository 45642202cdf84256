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

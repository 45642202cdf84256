package io.epiloop.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("soak")
class LongWorkIT {
    /** By default, Vert.x complains of a worker thread that has been at one task for a minute. */
    private static final Duration LONG = Duration.ofSeconds(70);

    @TempDir
    Path folder;

    @Test
    void aLongBatchAndARecordThatWaitsOutAPartitionLogNoBlockedThread() throws Exception {
        try (ProxiedCluster network = new ProxiedCluster(folder, Map.of("EPILOOP_THREADS", "2"), 1)) {
            Cluster cluster = network.cluster;
            String endless = cluster.runs.submit(Samples.ENDLESS.replace("replicates: 100", "replicates: 1"));
            cluster.runs.awaitState(endless, "running");
            String small = cluster.runs.submit(Samples.SMALL);
            assertThat(network.toDatabase("metrics-service").partition(LONG)).isTrue();

            cluster.runs.awaitState(small, "completed");
            assertThat(cluster.runs.run(endless).get("state").asText()).isEqualTo("running");
            for (String service : List.of("sim-worker.1", "metrics-service")) {
                assertThat(cluster.processes.output(service)).doesNotContain("time limit is 60000 ms");
            }
        }
    }
}

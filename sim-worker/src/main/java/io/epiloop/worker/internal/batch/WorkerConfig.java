package io.epiloop.worker.internal.batch;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;

/** The settings of sim-worker. Each is also an environment variable: {@code epiloop.threads} is {@code EPILOOP_THREADS}. */
@ConfigMapping(prefix = "epiloop")
public interface WorkerConfig {
    /** How many batches compute at once. {@code MachineDefaults} makes the number of cores the default. */
    int threads();

    /** How many batches may be in memory at once. {@code MachineDefaults} makes it six for each thread. */
    int openBatches();

    /** Whether replicates may advance side by side in vector lanes. It changes no result. */
    @WithDefault("true")
    boolean vector();

    /** Whether a policy's holds spare requests to the controller. It changes no result. */
    @WithDefault("true")
    boolean holds();

    /** How many workers may die on one batch before its run fails. */
    @WithDefault("5")
    int maxLostWorkers();

    /** The base URL from which datasets are fetched. */
    @WithDefault("http://localhost:8080")
    String scenarioService();
}

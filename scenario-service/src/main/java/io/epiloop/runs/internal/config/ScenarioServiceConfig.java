package io.epiloop.runs.internal.config;

import io.smallrye.config.ConfigMapping;

/** The settings of scenario-service. Their defaults are in {@code META-INF/microprofile-config.properties}. */
@ConfigMapping(prefix = "epiloop")
public interface ScenarioServiceConfig {
    /** How long a batch's results may take to be stored before it is first simulated again. */
    int resendSeconds();

    /** How long a worker may be silent before it is taken for dead. */
    int leaseSeconds();

    /** Whether the broker starts empty along with this service, as the embedded one does. */
    boolean emptyBroker();

    /** How many runs may be unfinished at once. */
    int maxQueuedRuns();

    /** The address at which external controllers reach the Kafka brokers. */
    String publicKafka();
}

package io.epiloop.runs.internal.config;

import io.smallrye.config.ConfigMapping;

/** The settings of scenario-service. Their defaults are in {@code META-INF/microprofile-config.properties}. */
@ConfigMapping(prefix = "epiloop")
public interface ScenarioServiceConfig {
    /** How long a batch may go without being stored before it is first sent again. */
    int resendSeconds();

    /** How many runs may be unfinished at once. */
    int maxQueuedRuns();

    /** The address at which external controllers reach the Kafka brokers. */
    String publicKafka();
}

package io.epiloop.support.internal;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/**
 * The settings that all four services read. Each is also an environment variable: {@code epiloop.no-token} is
 * {@code EPILOOP_NO_TOKEN}.
 */
@ConfigMapping(prefix = "epiloop")
public interface ServiceConfig {
    /** The secret that callers must present, and that a worker presents to scenario-service. */
    Optional<String> token();

    /** Lets a service listen beyond loopback without a token. */
    @WithDefault("false")
    boolean noToken();

    /** How many partitions each busy topic gets when it is created. */
    @WithDefault("12")
    int partitions();

    /** How many replicas a topic gets when it is created. Without it, the broker's default holds. */
    Optional<Short> replicationFactor();

    /** Kafka's settings for the topics that are created, as NAME=VALUE with commas between. They replace the defaults. */
    Optional<String> topicSettings();
}

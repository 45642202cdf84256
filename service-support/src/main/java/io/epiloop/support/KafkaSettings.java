package io.epiloop.support;

import io.smallrye.common.annotation.Identifier;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Properties;

/**
 * The {@code kafka.*} settings, for the Kafka clients that the services create themselves. With them, those clients
 * connect and log in as the SmallRye channels do.
 */
@Singleton
public final class KafkaSettings {
    private final Map<String, Object> shared;

    KafkaSettings(@Identifier("default-kafka-broker") Map<String, Object> shared) {
        this.shared = shared;
    }

    public Properties with(Map<String, String> more) {
        Properties properties = new Properties();
        properties.putAll(shared);
        // Quarkus adds the application's name as a group, and these clients belong to none.
        properties.remove("group.id");
        properties.putAll(more);
        return properties;
    }
}

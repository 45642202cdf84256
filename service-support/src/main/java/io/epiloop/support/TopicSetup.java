package io.epiloop.support;

import io.epiloop.protocol.Topic;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.TopicExistsException;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Creates the topics that are missing, before any channel opens. Those that exist are left as they are. */
@Singleton
final class TopicSetup {
    /** Kafka deletes whole segments only. */
    private static final int SEGMENT_BYTES = 16 << 20;

    /** Per partition. What is dropped unread is sent again. */
    private static final long MOST_BYTES = 512L << 20;

    private final KafkaSettings settings;
    private final int partitions;

    TopicSetup(KafkaSettings settings, @ConfigProperty(name = "epiloop.partitions") int partitions) {
        this.settings = settings;
        this.partitions = partitions;
    }

    void create(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE) StartupEvent event)
            throws InterruptedException {
        Properties properties = settings.with(Map.of());
        try (Admin admin = Admin.create(properties)) {
            List<NewTopic> topics =
                    Arrays.stream(Topic.values()).map(this::describe).toList();
            for (KafkaFuture<Void> created : admin.createTopics(topics).values().values()) {
                try {
                    created.get();
                } catch (ExecutionException e) {
                    if (!(e.getCause() instanceof TopicExistsException)) {
                        throw new IllegalStateException(
                                "cannot create the topics on Kafka at " + properties.getProperty("bootstrap.servers"),
                                e);
                    }
                }
            }
        }
    }

    private NewTopic describe(Topic topic) {
        String retention = Long.toString(topic.retention().toMillis());
        // Notices and news are few. The other topics spread their load over the instances of a service.
        boolean quiet = topic == Topic.RUNS || topic == Topic.PROGRESS || topic == Topic.DEAD_LETTERS;
        return new NewTopic(topic.topicName(), Optional.of(quiet ? 1 : partitions), Optional.empty())
                .configs(Map.of(
                        "retention.ms",
                        retention,
                        "segment.ms",
                        retention,
                        "retention.bytes",
                        Long.toString(MOST_BYTES),
                        "segment.bytes",
                        Integer.toString(SEGMENT_BYTES)));
    }
}

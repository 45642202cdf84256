package io.epiloop.support;

import io.epiloop.protocol.Topic;
import io.epiloop.support.internal.ServiceConfig;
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
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates the topics that are missing, before any channel opens. Those that exist are left as they are. */
@Singleton
public final class TopicSetup {
    /** Segments are small, because Kafka frees disk space only by deleting whole segments. */
    private static final int SEGMENT_BYTES = 16 << 20;

    /** The most that one partition keeps. If Kafka drops a record unread, the services send it again. */
    private static final long MOST_BYTES = 512L << 20;

    private final KafkaSettings settings;
    private final int partitions;
    private final Set<String> controllerTopics = ConcurrentHashMap.newKeySet();

    TopicSetup(KafkaSettings settings, ServiceConfig config) {
        this.settings = settings;
        this.partitions = config.partitions();
    }

    void create(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE) StartupEvent event)
            throws InterruptedException {
        create(Arrays.stream(Topic.values())
                .map(topic -> describe(topic.topicName(), topic))
                .toList());
    }

    /** Creates the topic of an external controller if it is missing, and returns its name. */
    public String ofController(String controller) {
        String name = Topic.ofController(controller);
        if (!controllerTopics.contains(name)) {
            try {
                create(List.of(describe(name, Topic.CASE_COUNTS)));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException();
            }
            controllerTopics.add(name);
        }
        return name;
    }

    private void create(List<NewTopic> topics) throws InterruptedException {
        Properties properties = settings.with(Map.of());
        try (Admin admin = Admin.create(properties)) {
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

    private NewTopic describe(String name, Topic topic) {
        String retention = Long.toString(topic.retention().toMillis());
        // Notices, progress reports and dead letters are few, so one partition holds them.
        // The other topics spread their load over the instances of a service.
        boolean quiet = topic == Topic.RUNS || topic == Topic.PROGRESS || topic == Topic.DEAD_LETTERS;
        return new NewTopic(name, Optional.of(quiet ? 1 : partitions), Optional.empty())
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

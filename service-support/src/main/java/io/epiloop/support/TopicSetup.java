package io.epiloop.support;

import io.epiloop.protocol.Topic;
import io.epiloop.support.internal.ServiceConfig;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.configuration.ConfigurationException;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.function.BiFunction;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Creates the topics that are missing, before any channel opens. It first asks which ones exist, and leaves those as
 * they are, so a user who may not create topics can work with ones that an operator has made.
 */
@Singleton
public final class TopicSetup {
    private record Failure(NewTopic topic, Throwable cause) {}

    private final Properties client;
    private final TopicErrors errors;
    private final TopicLayout layout;
    private final Set<String> controllerTopics = ConcurrentHashMap.newKeySet();

    TopicSetup(KafkaSettings settings, ServiceConfig config) {
        this.client = settings.with(Map.of());
        this.errors = new TopicErrors(client.getProperty("bootstrap.servers", ""));
        this.layout = new TopicLayout(
                config.partitions(),
                config.replicationFactor(),
                config.topicSettings().orElse(""));
    }

    void create(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE) StartupEvent event) {
        try {
            provide(Arrays.stream(Topic.values())
                    .map(topic -> layout.of(topic.topicName(), topic))
                    .toList());
        } catch (Refusal | Outage e) {
            // Quarkus prints the message of this kind of exception alone, with no stack trace to bury the remedy.
            throw new ConfigurationException(e.getMessage());
        }
    }

    /**
     * Creates the topic of an external controller if it is missing, and returns its name.
     *
     * @throws Refusal if Kafka refuses; the message gives the remedy
     * @throws Outage if Kafka does not answer
     */
    public String ofController(String controller) {
        String name = Topic.ofController(controller);
        if (!controllerTopics.contains(name)) {
            provide(List.of(layout.of(name, Topic.CASE_COUNTS)));
            controllerTopics.add(name);
        }
        return name;
    }

    private void provide(List<NewTopic> topics) {
        Admin admin = Admin.create(client);
        try {
            List<Failure> undescribed = failures(
                    topics,
                    admin.describeTopics(topics.stream().map(NewTopic::name).toList())
                            .topicNameValues());
            throwUnless(UnknownTopicOrPartitionException.class, undescribed, errors::ofDescribing);
            List<NewTopic> missing = undescribed.stream().map(Failure::topic).toList();
            if (!missing.isEmpty()) {
                // Another service that starts at the same moment may create a topic first.
                throwUnless(
                        TopicExistsException.class,
                        failures(missing, admin.createTopics(missing).values()),
                        errors::ofCreating);
            }
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    private static List<Failure> failures(List<NewTopic> topics, Map<String, ? extends KafkaFuture<?>> replies) {
        List<Failure> failures = new ArrayList<>();
        for (NewTopic topic : topics) {
            try {
                Objects.requireNonNull(replies.get(topic.name())).get();
            } catch (ExecutionException e) {
                failures.add(new Failure(topic, Objects.requireNonNullElse(e.getCause(), e)));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException();
            }
        }
        return failures;
    }

    /** Throws for the first cause that is not the expected one, and names all topics that failed in the same way. */
    private void throwUnless(
            Class<? extends Throwable> expected,
            List<Failure> failures,
            BiFunction<List<NewTopic>, Throwable, String> wording) {
        for (Failure first : failures) {
            Throwable cause = first.cause();
            if (expected.isInstance(cause)) {
                continue;
            }
            if (Deliveries.isOutage(cause)) {
                throw new Outage(errors.ofOutage(cause), cause);
            }
            List<NewTopic> alike = failures.stream()
                    .filter(failure -> cause.getClass().isInstance(failure.cause()))
                    .map(Failure::topic)
                    .toList();
            throw new Refusal(Response.Status.CONFLICT, wording.apply(alike, cause));
        }
    }
}

package io.epiloop.support;

import io.epiloop.protocol.Topic;
import io.quarkus.runtime.configuration.ConfigurationException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.NewTopic;

/** The partitions, replicas and settings that a topic gets when epiloop creates it. */
final class TopicLayout {
    /** Kafka frees disk space only by deleting whole segments, so they are small. Confluent Cloud takes none below 50 MiB. */
    private static final int SEGMENT_BYTES = 64 << 20;

    /** Hosted brokers also refuse segments that roll often. A busy topic fills its segments long before this. */
    private static final Duration SHORTEST_SEGMENT = Duration.ofHours(4);

    /** The most that one partition keeps. If Kafka drops a record unread, the services send it again. */
    private static final long MOST_BYTES = 512L << 20;

    private final int partitions;
    private final Optional<Short> replicas;
    private final Map<String, String> overrides = new TreeMap<>();

    /**
     * Checks the three variables.
     *
     * @param replicas empty for the broker's default
     * @param settings NAME=VALUE, with commas between; an empty value leaves that setting to the broker
     */
    TopicLayout(int partitions, Optional<Short> replicas, String settings) {
        if (partitions < 1) {
            throw new ConfigurationException("EPILOOP_PARTITIONS must be 1 or more");
        }
        if (replicas.isPresent() && replicas.get() < 1) {
            throw new ConfigurationException("EPILOOP_REPLICATION_FACTOR must be 1 or more");
        }
        this.partitions = partitions;
        this.replicas = replicas;
        if (!settings.isBlank()) {
            // A value may be a list, so only a comma before the next NAME= ends it.
            for (String setting : settings.split(",(?=[^,=]*=)", -1)) {
                String[] parts = setting.split("=", -1);
                if (parts.length != 2 || !parts[0].strip().matches("[\\w.-]+")) {
                    throw new ConfigurationException("EPILOOP_TOPIC_SETTINGS takes NAME=VALUE with commas between,"
                            + " such as min.insync.replicas=2,segment.bytes=104857600, and not '" + setting + "'");
                }
                overrides.put(parts[0].strip(), parts[1].strip());
            }
        }
    }

    /** A topic of the given name that carries the records of {@code kind}. */
    NewTopic of(String name, Topic kind) {
        long retentionMs = kind.retention().toMillis();
        Map<String, String> settings = new TreeMap<>();
        settings.put("retention.ms", Long.toString(retentionMs));
        settings.put("retention.bytes", Long.toString(MOST_BYTES));
        settings.put("segment.ms", Long.toString(Math.max(retentionMs, SHORTEST_SEGMENT.toMillis())));
        settings.put("segment.bytes", Integer.toString(SEGMENT_BYTES));
        settings.putAll(overrides);
        settings.values().removeIf(String::isEmpty);
        // Notices, progress reports and dead letters are few, so one partition holds them.
        // The other topics spread their load over the instances of a service.
        boolean quiet = kind == Topic.RUNS || kind == Topic.PROGRESS || kind == Topic.DEAD_LETTERS;
        return new NewTopic(name, Optional.of(quiet ? 1 : partitions), replicas).configs(settings);
    }
}

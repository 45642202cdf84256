package io.epiloop.worker;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.protobuf.InvalidProtocolBufferException;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.support.KafkaSettings;
import io.epiloop.support.Publisher;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jboss.logging.Logger;

/**
 * What this worker alone must hear: the replies to its requests, and which runs have ended. It reads one partition of
 * the decisions and all notices, outside any consumer group, so a worker leaves no topic or group behind. Workers that
 * share a partition skip each other's replies.
 */
@Singleton
final class Inbox {
    private static final Logger LOG = Logger.getLogger(Inbox.class);

    private final KafkaSettings settings;
    private final Publisher publisher;
    private final Map<String, CompletableFuture<Decisions>> awaited = new ConcurrentHashMap<>();
    private final Cache<String, Boolean> ended =
            Caffeine.newBuilder().maximumSize(100_000).build();
    private final Thread reader = new Thread(this::read, "epiloop-inbox");
    private volatile int partition;
    private volatile boolean stopping;

    Inbox(KafkaSettings settings, Publisher publisher) {
        this.settings = settings;
        this.publisher = publisher;
    }

    void start(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE + 1) StartupEvent event) {
        partition = ThreadLocalRandom.current().nextInt(publisher.partitions(Topic.DECISIONS));
        reader.setDaemon(true);
        reader.start();
    }

    void stop(@Observes ShutdownEvent event) {
        stopping = true;
    }

    int partition() {
        return partition;
    }

    /** To be called before the request is sent, or a fast reply would find nobody waiting. */
    CompletableFuture<Decisions> expect(String requestId) {
        return awaited.computeIfAbsent(requestId, id -> new CompletableFuture<>());
    }

    void forget(String requestId) {
        awaited.remove(requestId);
    }

    boolean hasEnded(String runId) {
        return ended.getIfPresent(runId) != null;
    }

    private void read() {
        while (!stopping) {
            try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(
                    settings.with(Map.of("auto.offset.reset", "earliest")),
                    new StringDeserializer(),
                    new ByteArrayDeserializer())) {
                TopicPartition replies = new TopicPartition(Topic.DECISIONS.topicName(), partition);
                consumer.assign(Stream.concat(
                                Stream.of(replies),
                                IntStream.range(0, publisher.partitions(Topic.RUNS))
                                        .mapToObj(i -> new TopicPartition(Topic.RUNS.topicName(), i)))
                        .toList());
                consumer.seekToEnd(List.of(replies));
                while (!stopping) {
                    consumer.poll(Duration.ofMillis(200)).forEach(this::take);
                }
            } catch (KafkaException e) {
                LOG.warnf("Reading replies again after: %s", e);
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            }
        }
    }

    private void take(ConsumerRecord<String, byte[]> record) {
        if (record.key() == null || record.value() == null) {
            return;
        }
        try {
            if (record.topic().equals(Topic.RUNS.topicName())) {
                RunNotice notice = RunNotice.parseFrom(record.value());
                if (notice.getKind() != RunNotice.Kind.OPENED) {
                    ended.put(notice.getRunId(), true);
                }
            } else {
                CompletableFuture<Decisions> waiting = awaited.get(record.key());
                if (waiting != null) {
                    waiting.complete(Decisions.parseFrom(record.value()));
                }
            }
        } catch (InvalidProtocolBufferException e) {
            LOG.warnf("Skipping a malformed record on %s", record.topic());
        }
    }
}

package io.epiloop.worker.internal.cluster;

import com.google.protobuf.InvalidProtocolBufferException;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.Progress;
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
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * What every worker must hear for itself: the replies to its requests, the notices, and the progress of all batches. It reads
 * outside any consumer group, so a worker leaves no topic or group behind. Workers that share a partition of the decisions
 * skip each other's replies.
 */
@Singleton
final class Inbox {
    private static final Logger LOG = Logger.getLogger(Inbox.class);

    /** Longer than Kubernetes waits between the restarts of a worker that keeps dying. */
    private static final Duration HISTORY = Duration.ofHours(1);

    private final KafkaSettings settings;
    private final Publisher publisher;
    private final ClusterView hearsay;
    private final Map<String, CompletableFuture<Decisions>> awaited = new ConcurrentHashMap<>();
    private final CountDownLatch caughtUp = new CountDownLatch(1);
    private volatile int partition;
    private volatile boolean stopping;

    Inbox(KafkaSettings settings, Publisher publisher, ClusterView hearsay) {
        this.settings = settings;
        this.publisher = publisher;
        this.hearsay = hearsay;
    }

    /** No batch is taken before the history is read, because it may be the one that killed the last worker. */
    void start(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE + 1) StartupEvent event)
            throws InterruptedException {
        partition = ThreadLocalRandom.current().nextInt(publisher.partitions(Topic.DECISIONS));
        Thread reader = new Thread(this::read, "epiloop-inbox");
        reader.setDaemon(true);
        reader.start();
        caughtUp.await();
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

    private void read() {
        while (!stopping) {
            try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(
                    settings.with(Map.of("auto.offset.reset", "earliest")),
                    new StringDeserializer(),
                    new ByteArrayDeserializer())) {
                Map<TopicPartition, Long> ends = position(consumer);
                while (!stopping) {
                    if (caughtUp.getCount() > 0
                            && ends.entrySet().stream()
                                    .allMatch(end -> consumer.position(end.getKey()) >= end.getValue())) {
                        caughtUp.countDown();
                    }
                    consumer.poll(Duration.ofMillis(200)).forEach(this::take);
                }
            } catch (KafkaException e) {
                LOG.warnf("Reading replies again after: %s", e);
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            }
        }
    }

    /** Returns where the partitions end now. */
    private Map<TopicPartition, Long> position(KafkaConsumer<String, byte[]> consumer) {
        List<TopicPartition> news = Stream.of(Topic.RUNS, Topic.PROGRESS)
                .flatMap(topic -> IntStream.range(0, publisher.partitions(topic))
                        .mapToObj(i -> new TopicPartition(topic.topicName(), i)))
                .toList();
        consumer.assign(Stream.concat(
                        Stream.of(new TopicPartition(Topic.DECISIONS.topicName(), partition)), news.stream())
                .toList());
        Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
        ends.forEach(consumer::seek);
        long since = System.currentTimeMillis() - HISTORY.toMillis();
        Map<TopicPartition, @Nullable OffsetAndTimestamp> starts =
                consumer.offsetsForTimes(news.stream().collect(Collectors.toMap(each -> each, each -> since)));
        news.forEach(
                each -> Optional.ofNullable(starts.get(each)).ifPresent(start -> consumer.seek(each, start.offset())));
        return ends;
    }

    private void take(ConsumerRecord<String, byte[]> record) {
        if (record.key() == null || record.value() == null) {
            return;
        }
        try {
            if (record.topic().equals(Topic.RUNS.topicName())) {
                hearsay.hear(RunNotice.parseFrom(record.value()));
            } else if (record.topic().equals(Topic.PROGRESS.topicName())) {
                hearsay.hear(Progress.parseFrom(record.value()));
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

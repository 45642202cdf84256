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
 * Reads the records that every worker needs for itself: the replies to its requests, the run notices, and the progress
 * of all batches. It belongs to no consumer group, so a worker that dies leaves no topic or group behind. Several
 * workers may read one partition of the decisions topic, and each skips the replies that it does not expect.
 */
@Singleton
final class ClusterListener {
    private static final Logger LOG = Logger.getLogger(ClusterListener.class);

    /**
     * How far back a new worker reads. It is longer than Kubernetes waits before it restarts a worker that keeps dying.
     */
    private static final Duration HISTORY = Duration.ofHours(1);

    private final KafkaSettings settings;
    private final Publisher publisher;
    private final ClusterView cluster;
    private final Map<String, CompletableFuture<Decisions>> awaited = new ConcurrentHashMap<>();
    private final CountDownLatch caughtUp = new CountDownLatch(1);
    private volatile int partition;
    private volatile boolean stopping;

    ClusterListener(KafkaSettings settings, Publisher publisher, ClusterView cluster) {
        this.settings = settings;
        this.publisher = publisher;
        this.cluster = cluster;
    }

    /**
     * Holds up the start until the history is read, because the first batch may be the one that killed the previous
     * worker.
     */
    void start(@Observes @Priority(Interceptor.Priority.PLATFORM_BEFORE + 1) StartupEvent event)
            throws InterruptedException {
        partition = ThreadLocalRandom.current().nextInt(publisher.partitions(Topic.DECISIONS));
        Thread reader = new Thread(this::read, "epiloop-cluster-listener");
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

    /** Call this before sending the request, because a reply that nobody expects is dropped. */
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
                Map<TopicPartition, Long> ends = seekToHistory(consumer);
                while (!stopping) {
                    if (caughtUp.getCount() > 0
                            && ends.entrySet().stream()
                                    .allMatch(end -> consumer.position(end.getKey()) >= end.getValue())) {
                        caughtUp.countDown();
                    }
                    consumer.poll(Duration.ofMillis(200)).forEach(this::dispatch);
                }
            } catch (KafkaException e) {
                LOG.warnf("Reading replies again after: %s", e);
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            }
        }
    }

    /**
     * Moves to the end of the decisions, and {@link #HISTORY} back in the other topics. Returns the current end
     * offsets.
     */
    private Map<TopicPartition, Long> seekToHistory(KafkaConsumer<String, byte[]> consumer) {
        List<TopicPartition> broadcasts = Stream.of(Topic.RUNS, Topic.PROGRESS)
                .flatMap(topic -> IntStream.range(0, publisher.partitions(topic))
                        .mapToObj(i -> new TopicPartition(topic.topicName(), i)))
                .toList();
        consumer.assign(Stream.concat(
                        Stream.of(new TopicPartition(Topic.DECISIONS.topicName(), partition)), broadcasts.stream())
                .toList());
        Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
        ends.forEach(consumer::seek);
        long since = System.currentTimeMillis() - HISTORY.toMillis();
        Map<TopicPartition, @Nullable OffsetAndTimestamp> starts =
                consumer.offsetsForTimes(broadcasts.stream().collect(Collectors.toMap(each -> each, each -> since)));
        broadcasts.forEach(
                each -> Optional.ofNullable(starts.get(each)).ifPresent(start -> consumer.seek(each, start.offset())));
        return ends;
    }

    private void dispatch(ConsumerRecord<String, byte[]> record) {
        if (record.key() == null || record.value() == null) {
            return;
        }
        try {
            if (record.topic().equals(Topic.RUNS.topicName())) {
                cluster.update(RunNotice.parseFrom(record.value()));
            } else if (record.topic().equals(Topic.PROGRESS.topicName())) {
                cluster.update(Progress.parseFrom(record.value()));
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

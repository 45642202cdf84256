package io.epiloop.worker.internal.cluster;

import com.google.protobuf.InvalidProtocolBufferException;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.support.Deliveries;
import io.epiloop.support.KafkaSettings;
import io.epiloop.support.Publisher;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jboss.logging.Logger;

/**
 * Reads what is meant for this worker: its batches, the replies to its requests, and the run notices. It belongs to no consumer
 * group, so any number of workers can join, and one that dies leaves nothing behind. Several workers may read one partition, and
 * each skips the records of the others.
 */
@Singleton
public final class ClusterListener {
    /** Its methods are called on the listener's thread, and must not block. */
    public interface Receiver {
        void onBatch(byte[] record);

        void onNotice(RunNotice notice);
    }

    private record Expected(String fingerprint, CompletableFuture<Decisions> reply, AtomicBoolean isPromised) {}

    private static final Logger LOG = Logger.getLogger(ClusterListener.class);

    private final String worker = UUID.randomUUID().toString();
    private final KafkaSettings settings;
    private final Publisher publisher;
    private final Map<String, Expected> expected = new ConcurrentHashMap<>();
    private final CompletableFuture<Void> started = new CompletableFuture<>();
    private volatile int batchPartition;
    private volatile int replyPartition;
    private volatile boolean listening;
    private volatile boolean stopping;

    ClusterListener(KafkaSettings settings, Publisher publisher) {
        this.settings = settings;
        this.publisher = publisher;
    }

    /** Returns once every record that is published from now on will be read. */
    public void start(Receiver receiver) {
        batchPartition = ThreadLocalRandom.current().nextInt(publisher.partitions(Topic.BATCHES));
        replyPartition = ThreadLocalRandom.current().nextInt(publisher.partitions(Topic.DECISIONS));
        Thread reader = new Thread(() -> read(receiver), "epiloop-cluster-listener");
        reader.setDaemon(true);
        reader.start();
        started.join();
    }

    public void stop() {
        stopping = true;
    }

    /** The worker's id, which is new after each start. */
    public String worker() {
        return worker;
    }

    public int batchPartition() {
        return batchPartition;
    }

    public boolean isListening() {
        return listening;
    }

    int replyPartition() {
        return replyPartition;
    }

    /** Call this before sending the request, because a reply that nobody expects is dropped. */
    CompletableFuture<Decisions> expect(CaseCounts request) {
        return expected.computeIfAbsent(
                        request.getRequestId(),
                        id -> new Expected(
                                request.getControllerFingerprint(), new CompletableFuture<>(), new AtomicBoolean()))
                .reply();
    }

    /** Whether the controller has said, since the last call, that it is still deciding. */
    boolean takePromise(CaseCounts request) {
        Expected waiting = expected.get(request.getRequestId());
        return waiting != null && waiting.isPromised().getAndSet(false);
    }

    void forget(CaseCounts request) {
        expected.remove(request.getRequestId());
    }

    private void read(Receiver receiver) {
        while (!stopping && !started.isCompletedExceptionally()) {
            try (KafkaConsumer<String, byte[]> consumer = new KafkaConsumer<>(
                    settings.with(Map.of("auto.offset.reset", "earliest")),
                    new StringDeserializer(),
                    new ByteArrayDeserializer())) {
                seekToEnd(consumer);
                listening = true;
                started.complete(null);
                while (!stopping) {
                    consumer.poll(Duration.ofMillis(200)).forEach(record -> dispatch(record, receiver));
                }
            } catch (RuntimeException | OutOfMemoryError e) {
                listening = false;
                if (Deliveries.isOutage(e) || !started.completeExceptionally(e)) {
                    LOG.warnf("The worker takes no batch until it can read its topics: %s", e);
                    LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
                }
            }
        }
    }

    private void seekToEnd(KafkaConsumer<String, byte[]> consumer) {
        consumer.assign(Stream.concat(
                        Stream.of(
                                new TopicPartition(Topic.BATCHES.topicName(), batchPartition),
                                new TopicPartition(Topic.DECISIONS.topicName(), replyPartition)),
                        IntStream.range(0, publisher.partitions(Topic.RUNS))
                                .mapToObj(i -> new TopicPartition(Topic.RUNS.topicName(), i)))
                .toList());
        consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    }

    private void dispatch(ConsumerRecord<String, byte[]> record, Receiver receiver) {
        if (record.key() == null || record.value() == null) {
            return;
        }
        try {
            if (record.topic().equals(Topic.RUNS.topicName())) {
                receiver.onNotice(RunNotice.parseFrom(record.value()));
            } else if (record.topic().equals(Topic.DECISIONS.topicName())) {
                takeReply(record);
            } else if (record.key().equals(worker)) {
                receiver.onBatch(record.value());
            }
        } catch (InvalidProtocolBufferException e) {
            LOG.warnf("Skipping a malformed record on %s", record.topic());
        }
    }

    /** A controller that knows no fingerprints answers every request under its name, also those that are meant for another. */
    private void takeReply(ConsumerRecord<String, byte[]> record) throws InvalidProtocolBufferException {
        Expected waiting = expected.get(record.key());
        if (waiting != null) {
            Decisions reply = Decisions.parseFrom(record.value());
            if (!reply.getControllerFingerprint().equals(waiting.fingerprint())) {
                return;
            }
            if (reply.getStillDeciding()) {
                waiting.isPromised().set(true);
            } else {
                waiting.reply().complete(reply);
            }
        }
    }
}

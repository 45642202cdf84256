package io.epiloop.system;

import com.google.protobuf.InvalidProtocolBufferException;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.protocol.internal.Heartbeats;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Stands in for any number of workers and for metrics-service: each batch is reported as started, ended and stored at once. */
final class InstantWorkers implements AutoCloseable {
    private final KafkaProducer<String, byte[]> producer;
    private final KafkaConsumer<String, byte[]> consumer;
    private final Thread thread = new Thread(this::work);
    private final int workers;
    private volatile boolean stopping;

    InstantWorkers(String kafka, int workers) {
        Map<String, Object> settings = Map.of("bootstrap.servers", kafka);
        this.producer = new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
        this.consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer());
        this.workers = workers;
        consumer.assign(List.of(new TopicPartition(Topic.BATCHES.topicName(), 0)));
        consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
        thread.start();
    }

    private void work() {
        for (long dueMs = 0; !stopping; ) {
            if (System.currentTimeMillis() >= dueMs) {
                dueMs = System.currentTimeMillis() + 1000L * Heartbeats.PERIOD_SECONDS;
                sendHeartbeats(false);
            }
            for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(50))) {
                try {
                    finish(Batch.parseFrom(record.value()));
                } catch (InvalidProtocolBufferException e) {
                    throw new IllegalStateException(e);
                }
            }
        }
        sendHeartbeats(true);
    }

    private void sendHeartbeats(boolean leaving) {
        for (int i = 0; i < workers; i++) {
            send(Progress.newBuilder()
                    .setHeartbeat(Progress.Heartbeat.newBuilder()
                            .setWorker(workers + "/" + i)
                            .setThreads(1)
                            .setCapacity(6)
                            .setNumerics(Numerics.VERSION)
                            .setLeaving(leaving)
                            .setSentAtMs(System.currentTimeMillis())));
        }
    }

    /** Each batch claims to have been slow, so that the next ones stay small. */
    private void finish(Batch batch) {
        Progress.Attempt.Builder attempt = Progress.Attempt.newBuilder()
                .setBatch(batch.getId())
                .setWorker(batch.getWorker())
                .setLease(batch.getLease());
        if (!batch.getRevoked()) {
            send(Progress.newBuilder().setStarted(attempt));
            send(Progress.newBuilder().setEnded(attempt.setBusySeconds(1000)));
            send(Progress.newBuilder().setStored(batch.getId()));
        }
    }

    private void send(Progress.Builder news) {
        var unused = producer.send(new ProducerRecord<>(
                Topic.PROGRESS.topicName(), Heartbeats.KEY, news.build().toByteArray()));
    }

    @Override
    public void close() {
        stopping = true;
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        consumer.close();
        producer.close();
    }
}

package io.epiloop.support;

import com.google.protobuf.MessageLite;
import io.epiloop.protocol.Topic;
import io.epiloop.support.internal.RecordSender;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Writes to any topic through one producer. Each future completes when the brokers have the record. */
@Singleton
public final class Publisher implements RecordSender {
    private final Producer<String, byte[]> producer;

    @Inject
    Publisher(KafkaSettings settings) {
        // A simulation waits for most records, so the producer sends each at once and does not collect them.
        this(new KafkaProducer<>(
                settings.with(Map.of("linger.ms", "0", "acks", "all")),
                new StringSerializer(),
                new ByteArraySerializer()));
    }

    Publisher(Producer<String, byte[]> producer) {
        this.producer = producer;
    }

    @Override
    public CompletableFuture<Void> send(Topic topic, String key, MessageLite message) {
        return send(topic.topicName(), key, message);
    }

    public CompletableFuture<Void> send(String topic, String key, MessageLite message) {
        return send(new ProducerRecord<>(topic, key, message.toByteArray()));
    }

    /** Sends the message to the given partition, taken modulo the number of partitions. */
    public CompletableFuture<Void> send(Topic topic, int partition, String key, MessageLite message) {
        return send(new ProducerRecord<>(
                topic.topicName(), Math.floorMod(partition, partitions(topic)), key, message.toByteArray()));
    }

    public int partitions(Topic topic) {
        return producer.partitionsFor(topic.topicName()).size();
    }

    CompletableFuture<Void> send(ProducerRecord<String, byte[]> record) {
        CompletableFuture<Void> sent = new CompletableFuture<>();
        var unused = producer.send(record, (metadata, failure) -> {
            if (failure == null) {
                sent.complete(null);
            } else {
                sent.completeExceptionally(new KafkaException(failure));
            }
        });
        return sent;
    }

    @PreDestroy
    void close() {
        producer.close(Duration.ofSeconds(2));
    }
}

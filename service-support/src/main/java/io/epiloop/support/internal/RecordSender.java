package io.epiloop.support.internal;

import com.google.protobuf.MessageLite;
import io.epiloop.protocol.Topic;
import java.util.concurrent.CompletableFuture;

/** Writes records to Kafka. Logic that depends on this interface, and not on the producer, runs without a broker. */
@FunctionalInterface
public interface RecordSender {
    /** Sends the message to the partition of its key. The future completes when the brokers have the record. */
    CompletableFuture<Void> send(Topic topic, String key, MessageLite message);
}

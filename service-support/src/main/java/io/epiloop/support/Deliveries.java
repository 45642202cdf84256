package io.epiloop.support;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import io.epiloop.protocol.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Passes Kafka records to their handlers, so that no failure stops a channel. During an outage of Kafka, the database
 * or another service, the record is retried. A record that fails for any other reason goes to the dead-letter topic.
 */
@Singleton
public final class Deliveries {
    private static final Logger LOG = Logger.getLogger(Deliveries.class);
    private static final long LONGEST_PAUSE_MS = 5000;

    private final Publisher publisher;
    private final MeterRegistry meters;
    private final CountDownLatch stopping = new CountDownLatch(1);

    Deliveries(Publisher publisher, MeterRegistry meters) {
        this.publisher = publisher;
        this.meters = meters;
    }

    /**
     * Returns when the record has been handled or sent to the dead-letter topic. If the service stops first, this
     * method throws, so that Kafka delivers the record again.
     */
    public <T> void deliver(Topic topic, byte @Nullable [] record, Parser<T> parser, Consumer<T> handler) {
        byte[] bytes = record == null ? new byte[0] : record;
        try {
            T message = parser.parseFrom(bytes);
            retryDuringOutage(() -> handler.accept(message));
        } catch (InvalidProtocolBufferException | RuntimeException e) {
            if (isStopping()) {
                throw new CancellationException("the service is stopping");
            }
            LOG.errorf(e, "A record on %s cannot be used", topic.topicName());
            meters.counter("epiloop.dead.letters", "topic", topic.topicName()).increment();
            ProducerRecord<String, byte[]> letter = new ProducerRecord<>(Topic.DEAD_LETTERS.topicName(), bytes);
            letter.headers()
                    .add("topic", topic.topicName().getBytes(StandardCharsets.UTF_8))
                    .add("cause", e.toString().getBytes(StandardCharsets.UTF_8));
            publisher
                    .send(letter)
                    .exceptionally(failure -> {
                        LOG.error("The dead letter was lost", failure);
                        return null;
                    })
                    .join();
        }
    }

    public boolean isStopping() {
        return stopping.getCount() == 0;
    }

    void stop(@Observes ShutdownEvent event) {
        stopping.countDown();
    }

    private void retryDuringOutage(Runnable work) {
        for (long pauseMs = 100; ; pauseMs = Math.min(LONGEST_PAUSE_MS, 2 * pauseMs)) {
            try {
                work.run();
                return;
            } catch (RuntimeException e) {
                if (!isOutage(e) || stopsWithin(pauseMs)) {
                    throw e;
                }
                LOG.warnf("Trying again after: %s", e);
            }
        }
    }

    private boolean stopsWithin(long milliseconds) {
        try {
            return stopping.await(milliseconds, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }

    /**
     * Whether a failure is an outage, so that the same work may succeed later. Every SQL error is one, except bad data
     * (SQL state 22) and a broken constraint (23).
     */
    public static boolean isOutage(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql) {
                return !String.valueOf(sql.getSQLState()).matches("2[23].*");
            }
            if (cause instanceof KafkaException || cause instanceof Outage) {
                return true;
            }
        }
        return false;
    }
}

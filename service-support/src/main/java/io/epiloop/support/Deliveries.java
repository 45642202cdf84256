package io.epiloop.support;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import io.epiloop.protocol.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;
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
    private static final int LONGEST_CAUSE = 4000;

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
        deliver(topic, record, parser, handler, (message, failure) -> {});
    }

    /**
     * As above, and if the handler fails for a reason that would come again, also passes the message and the failure to
     * {@code onFailure}. That is retried during an outage too, so it can report the failure through Kafka.
     */
    public <T> void deliver(
            Topic topic,
            byte @Nullable [] record,
            Parser<T> parser,
            Consumer<T> handler,
            BiConsumer<T, Throwable> onFailure) {
        byte[] bytes = record == null ? new byte[0] : record;
        T message;
        try {
            message = parser.parseFrom(bytes);
        } catch (InvalidProtocolBufferException | OutOfMemoryError e) {
            sendDeadLetter(topic, bytes, e);
            return;
        }
        attempt(() -> handler.accept(message)).ifPresent(failure -> {
            attempt(() -> onFailure.accept(message, failure))
                    .ifPresent(second -> LOG.error("A failure could not be reported", second));
            sendDeadLetter(topic, bytes, failure);
        });
    }

    /** Returns the failure that ended the work, if any. The two errors leave the JVM sound once the stack has unwound. */
    private Optional<Throwable> attempt(Runnable work) {
        try {
            retryDuringOutage(work);
            return Optional.empty();
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            if (isStopping()) {
                throw new CancellationException("the service is stopping");
            }
            return Optional.of(e);
        }
    }

    private void sendDeadLetter(Topic topic, byte[] bytes, Throwable failure) {
        LOG.errorf(failure, "A record on %s cannot be used", topic.topicName());
        meters.counter("epiloop.dead.letters", "topic", topic.topicName()).increment();
        String cause = failure.toString();
        ProducerRecord<String, byte[]> letter = new ProducerRecord<>(Topic.DEAD_LETTERS.topicName(), bytes);
        letter.headers()
                .add("topic", topic.topicName().getBytes(StandardCharsets.UTF_8))
                .add(
                        "cause",
                        cause.substring(0, Math.min(cause.length(), LONGEST_CAUSE))
                                .getBytes(StandardCharsets.UTF_8));
        try {
            publisher.send(letter).join();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error("The dead letter was lost", e);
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
     * Whether a failure is an outage, so that the same work may succeed later: a lost connection, a failover, a timeout
     * or a deadlock. A missing right, a missing table, a record that is too large and a lack of memory are not.
     */
    public static boolean isOutage(Throwable failure) {
        return OutageRules.isOutage(failure);
    }
}

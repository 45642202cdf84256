package io.epiloop.worker.internal.cluster;

import io.epiloop.engine.EngineOptions;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.support.Publisher;
import io.epiloop.support.TopicSetup;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.jboss.logging.Logger;

/** Asks policy-controller, or an external one, over Kafka. If no answer comes it asks again and waits; it never decides. */
@Singleton
public final class KafkaControllerClient {
    private static final Logger LOG = Logger.getLogger(KafkaControllerClient.class);
    private static final long LOOK_MS = 100;
    private static final long FIRST_PATIENCE_MS = 2000;
    private static final long LONGEST_PATIENCE_MS = 8000;

    private final Publisher publisher;
    private final Inbox inbox;
    private final TopicSetup topics;
    private final Timer roundTrips;
    private final Counter repeats;

    KafkaControllerClient(Publisher publisher, Inbox inbox, TopicSetup topics, MeterRegistry meters) {
        this.topics = topics;
        this.publisher = publisher;
        this.inbox = inbox;
        this.roundTrips = Timer.builder("epiloop.worker.round.trips")
                .serviceLevelObjectives(IntStream.of(1, 2, 5, 10, 20, 50, 100, 200, 500, 2000, 10_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(meters);
        this.repeats = meters.counter("epiloop.worker.requests.repeated");
    }

    public List<Decisions> decide(BatchId batch, List<CaseCounts> questions, EngineOptions options) {
        Timer.Sample started = Timer.start();
        List<CaseCounts> requests = questions.stream()
                .map(question -> question.toBuilder()
                        .setRequestId(UUID.randomUUID().toString())
                        .setNumerics(Numerics.VERSION)
                        .setRunId(batch.getRunId())
                        .setVariant(batch.getVariant())
                        .setReplyPartition(inbox.partition())
                        .build())
                .toList();
        try {
            requests.forEach(this::ask);
            List<Decisions> replies =
                    requests.stream().map(request -> await(request, options)).toList();
            started.stop(roundTrips);
            return replies;
        } finally {
            requests.forEach(request -> inbox.forget(request.getRequestId()));
        }
    }

    private void ask(CaseCounts request) {
        var unusedReply = inbox.expect(request.getRequestId());
        var unusedReceipt = publisher.send(
                request.getController().isEmpty()
                        ? Topic.CASE_COUNTS.topicName()
                        : topics.ofController(request.getController()),
                request.getRequestId(),
                request);
    }

    /** So that the run's status says what it waits for. */
    private void tellOfWait(CaseCounts request, boolean isOver) {
        if (!request.getController().isEmpty()) {
            var unused = publisher.send(
                    Topic.PROGRESS,
                    request.getRunId(),
                    Progress.newBuilder()
                            .setWaiting(Progress.Waiting.newBuilder()
                                    .setRunId(request.getRunId())
                                    .setController(isOver ? "" : request.getController()))
                            .build());
        }
    }

    private Decisions await(CaseCounts request, EngineOptions options) {
        CompletableFuture<Decisions> reply = inbox.expect(request.getRequestId());
        long patienceMs = FIRST_PATIENCE_MS;
        for (long waitedMs = LOOK_MS; ; waitedMs += LOOK_MS) {
            options.checkCancelled();
            try {
                Decisions decisions = reply.get(LOOK_MS, TimeUnit.MILLISECONDS);
                if (patienceMs > FIRST_PATIENCE_MS) {
                    tellOfWait(request, true);
                }
                return decisions;
            } catch (TimeoutException e) {
                if (waitedMs >= patienceMs) {
                    LOG.warn("No controller has answered; asking again");
                    tellOfWait(request, false);
                    repeats.increment();
                    ask(request);
                    waitedMs = 0;
                    patienceMs = Math.min(LONGEST_PATIENCE_MS, 2 * patienceMs);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException();
            } catch (ExecutionException e) {
                throw new IllegalStateException(e);
            }
        }
    }
}

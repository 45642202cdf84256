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

/**
 * Asks policy-controller, or an external controller, for decisions over Kafka. If no reply comes, it repeats the
 * request for as long as the batch is wanted. A worker never makes a decision itself.
 */
@Singleton
public final class KafkaControllerClient {
    private static final Logger LOG = Logger.getLogger(KafkaControllerClient.class);
    private static final long POLL_MS = 100;
    private static final long FIRST_TIMEOUT_MS = 2000;
    private static final long LONGEST_TIMEOUT_MS = 8000;

    private final Publisher publisher;
    private final ClusterListener listener;
    private final TopicSetup topics;
    private final Timer roundTrips;
    private final Counter repeats;

    KafkaControllerClient(Publisher publisher, ClusterListener listener, TopicSetup topics, MeterRegistry meters) {
        this.topics = topics;
        this.publisher = publisher;
        this.listener = listener;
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
                        .setReplyPartition(listener.partition())
                        .build())
                .toList();
        try {
            requests.forEach(this::ask);
            List<Decisions> replies =
                    requests.stream().map(request -> await(request, options)).toList();
            started.stop(roundTrips);
            return replies;
        } finally {
            requests.forEach(request -> listener.forget(request.getRequestId()));
        }
    }

    private void ask(CaseCounts request) {
        var unusedReply = listener.expect(request.getRequestId());
        var unusedReceipt = publisher.send(
                request.getController().isEmpty()
                        ? Topic.CASE_COUNTS.topicName()
                        : topics.ofController(request.getController()),
                request.getRequestId(),
                request);
    }

    /** Tells scenario-service that an external controller is silent, or has answered at last, for the run's status. */
    private void reportWait(CaseCounts request, boolean isOver) {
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
        CompletableFuture<Decisions> reply = listener.expect(request.getRequestId());
        long timeoutMs = FIRST_TIMEOUT_MS;
        for (long waitedMs = POLL_MS; ; waitedMs += POLL_MS) {
            options.checkCancelled();
            try {
                Decisions decisions = reply.get(POLL_MS, TimeUnit.MILLISECONDS);
                if (timeoutMs > FIRST_TIMEOUT_MS) {
                    reportWait(request, true);
                }
                return decisions;
            } catch (TimeoutException e) {
                if (waitedMs >= timeoutMs) {
                    LOG.warn("No controller has answered; asking again");
                    reportWait(request, false);
                    repeats.increment();
                    ask(request);
                    waitedMs = 0;
                    timeoutMs = Math.min(LONGEST_TIMEOUT_MS, 2 * timeoutMs);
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

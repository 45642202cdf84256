package io.epiloop.worker.internal.cluster;

import io.epiloop.engine.Controller;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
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

    /**
     * The controller as one batch sees it.
     *
     * @param whileWaiting runs each round trip, and can lend the batch's core to another meanwhile
     */
    public Controller forBatch(
            BatchId batch, EngineOptions options, Function<Supplier<List<Decisions>>, List<Decisions>> whileWaiting) {
        return new Controller() {
            @Override
            public List<Decisions> decide(List<CaseCounts> requests) {
                return whileWaiting.apply(() -> exchange(batch, requests, options));
            }

            @Override
            public boolean takesGroups() {
                return true;
            }
        };
    }

    /** All requests go out before any reply is awaited, so that together they take one round trip. */
    private List<Decisions> exchange(BatchId batch, List<CaseCounts> questions, EngineOptions options) {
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
            List<Decisions> replies = await(requests, options);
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

    /**
     * Repeats all unanswered requests once no reply has come for a while. A controller that is working through many
     * requests is therefore not sent them again.
     */
    private List<Decisions> await(List<CaseCounts> requests, EngineOptions options) {
        List<CompletableFuture<Decisions>> replies = requests.stream()
                .map(request -> listener.expect(request.getRequestId()))
                .toList();
        CompletableFuture<Void> all = CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new));
        Map<String, CaseCounts> silentByController = new HashMap<>();
        long timeoutMs = FIRST_TIMEOUT_MS;
        long silenceMs = 0;
        for (int unansweredBefore = requests.size(); !completesSoon(all, options); ) {
            List<CaseCounts> unanswered = IntStream.range(0, requests.size())
                    .filter(i -> !replies.get(i).isDone())
                    .mapToObj(requests::get)
                    .toList();
            silenceMs = unanswered.size() < unansweredBefore ? 0 : silenceMs + POLL_MS;
            unansweredBefore = unanswered.size();
            if (silenceMs >= timeoutMs) {
                LOG.warn("No controller has answered; asking again");
                silentByController.put(unanswered.get(0).getController(), unanswered.get(0));
                reportWait(unanswered.get(0), false);
                repeats.increment(unanswered.size());
                unanswered.forEach(this::ask);
                silenceMs = 0;
                timeoutMs = Math.min(LONGEST_TIMEOUT_MS, 2 * timeoutMs);
            }
        }
        silentByController.values().forEach(request -> reportWait(request, true));
        return replies.stream().map(CompletableFuture::join).toList();
    }

    private static boolean completesSoon(CompletableFuture<Void> replies, EngineOptions options) {
        options.checkCancelled();
        try {
            replies.get(POLL_MS, TimeUnit.MILLISECONDS);
            return true;
        } catch (TimeoutException e) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }
}

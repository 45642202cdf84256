package io.epiloop.worker.internal.cluster;

import io.epiloop.engine.Controller;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Topic;
import io.epiloop.support.Deliveries;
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
import java.util.concurrent.CompletionException;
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
    private final Counter repeatsToBuiltIn;
    private final Counter repeatsToExternal;

    KafkaControllerClient(Publisher publisher, ClusterListener listener, TopicSetup topics, MeterRegistry meters) {
        this.topics = topics;
        this.publisher = publisher;
        this.listener = listener;
        this.roundTrips = Timer.builder("epiloop.worker.round.trips")
                .serviceLevelObjectives(IntStream.of(1, 2, 5, 10, 20, 50, 100, 200, 500, 2000, 10_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(meters);
        this.repeatsToBuiltIn = meters.counter("epiloop.worker.requests.repeated", "controller", "built_in");
        this.repeatsToExternal = meters.counter("epiloop.worker.requests.repeated", "controller", "external");
    }

    /**
     * The controller as one batch sees it.
     *
     * @param whileWaiting runs each round trip, and can lend the batch's core to another meanwhile
     */
    public Controller forBatch(
            Batch batch, Asker asker, Function<Supplier<List<Decisions>>, List<Decisions>> whileWaiting) {
        return new Controller() {
            @Override
            public List<Decisions> decide(List<CaseCounts> questions) {
                return whileWaiting.apply(() -> {
                    Timer.Sample started = Timer.start();
                    List<Decisions> replies = exchange(
                            questions.stream()
                                    .map(question -> addressed(question, batch))
                                    .toList(),
                            asker,
                            true);
                    started.stop(roundTrips);
                    return replies;
                });
            }

            @Override
            public boolean takesGroups() {
                return true;
            }
        };
    }

    private CaseCounts addressed(CaseCounts question, Batch batch) {
        CaseCounts.Builder request = question.toBuilder()
                .setRequestId(UUID.randomUUID().toString())
                .setNumerics(Numerics.VERSION)
                .setRunId(batch.getId().getRunId())
                .setVariant(batch.getId().getVariant())
                .setReplyPartition(listener.replyPartition());
        batch.getControllersList().stream()
                .filter(binding -> binding.getName().equals(question.getController()))
                .forEach(binding -> request.setControllerFingerprint(binding.getFingerprint()));
        return request.build();
    }

    /**
     * All requests go out before any reply is awaited, so that together they take one round trip. Those that are unanswered are
     * repeated once no reply has come for a while. A controller that is working through many requests, or says that it is still
     * deciding, is not sent them again.
     *
     * @param isInMemory whether the batch is being simulated; if not, it has given way, and only waits for the controller to be back
     */
    private List<Decisions> exchange(List<CaseCounts> requests, Asker asker, boolean isInMemory) {
        List<CompletableFuture<Decisions>> replies =
                requests.stream().map(listener::expect).toList();
        CompletableFuture<Void> all = CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new));
        try {
            requests.forEach(request -> send(request, all));
            long timeoutMs = FIRST_TIMEOUT_MS;
            long silenceMs = 0;
            long repeatAtMs = timeoutMs;
            for (int unansweredBefore = requests.size(); !completesSoon(all, asker); ) {
                List<CaseCounts> unanswered = IntStream.range(0, requests.size())
                        .filter(i -> !replies.get(i).isDone())
                        .mapToObj(requests::get)
                        .toList();
                boolean isPromised =
                        unanswered.stream().filter(listener::takePromise).count() > 0;
                if (isPromised) {
                    asker.answeredBy(unanswered.get(0).getController());
                    asker.waitsFor(null);
                }
                if (isPromised || unanswered.size() < unansweredBefore) {
                    unansweredBefore = unanswered.size();
                    silenceMs = 0;
                    repeatAtMs = timeoutMs;
                    continue;
                }
                silenceMs += POLL_MS;
                String silent = unanswered.get(0).getController();
                if (silenceMs >= repeatAtMs) {
                    if (timeoutMs == FIRST_TIMEOUT_MS) {
                        LOG.warnf(
                                "%s has not answered; asking again",
                                silent.isEmpty() ? "policy-controller" : "The controller " + silent);
                    }
                    asker.waitsFor(silent);
                    unanswered.forEach(request -> repeat(request, all));
                    timeoutMs = Math.min(LONGEST_TIMEOUT_MS, 2 * timeoutMs);
                    repeatAtMs = silenceMs + timeoutMs;
                }
                if (isInMemory && asker.givesWay(silent, silenceMs)) {
                    throw new GaveWay(() -> exchange(unanswered, asker, false));
                }
            }
            requests.forEach(request -> asker.answeredBy(request.getController()));
            asker.waitsFor(null);
            return replies.stream().map(CompletableFuture::join).toList();
        } finally {
            requests.forEach(listener::forget);
        }
    }

    private void repeat(CaseCounts request, CompletableFuture<Void> exchange) {
        (request.getController().isEmpty() ? repeatsToBuiltIn : repeatsToExternal).increment();
        send(request, exchange);
    }

    /** A request that Kafka will never take ends the exchange with the cause. */
    private void send(CaseCounts request, CompletableFuture<Void> exchange) {
        String topic = request.getController().isEmpty()
                ? Topic.CASE_COUNTS.topicName()
                : topics.ofController(request.getController());
        var unused = publisher.send(topic, request.getRequestId(), request).exceptionally(failure -> {
            if (!Deliveries.isOutage(failure)) {
                exchange.completeExceptionally(failure);
            }
            return null;
        });
    }

    private static boolean completesSoon(CompletableFuture<Void> replies, Asker asker) {
        asker.checkWanted();
        try {
            replies.get(POLL_MS, TimeUnit.MILLISECONDS);
            return true;
        } catch (TimeoutException e) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (ExecutionException e) {
            throw new CompletionException(e.getCause());
        }
    }
}

package io.epiloop.worker;

import io.epiloop.engine.EngineOptions;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Topic;
import io.epiloop.support.Publisher;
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

/** Asks policy-controller over Kafka. If no answer comes it asks again and waits; it never decides. */
@Singleton
final class ControllerLine {
    private static final Logger LOG = Logger.getLogger(ControllerLine.class);
    private static final long LOOK_MS = 100;
    private static final long FIRST_PATIENCE_MS = 2000;
    private static final long LONGEST_PATIENCE_MS = 8000;

    private final Publisher publisher;
    private final Inbox inbox;
    private final Timer roundTrips;
    private final Counter repeats;

    ControllerLine(Publisher publisher, Inbox inbox, MeterRegistry meters) {
        this.publisher = publisher;
        this.inbox = inbox;
        this.roundTrips = Timer.builder("epiloop.worker.round.trips")
                .serviceLevelObjectives(IntStream.of(1, 2, 5, 10, 20, 50, 100, 200, 500, 2000, 10_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(meters);
        this.repeats = meters.counter("epiloop.worker.requests.repeated");
    }

    List<Decisions> decide(List<CaseCounts> questions, EngineOptions options) {
        Timer.Sample started = Timer.start();
        List<CaseCounts> requests = questions.stream()
                .map(question -> question.toBuilder()
                        .setRequestId(UUID.randomUUID().toString())
                        .setNumerics(Numerics.VERSION)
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
        var unusedReceipt = publisher.send(Topic.CASE_COUNTS, request.getRequestId(), request);
    }

    private Decisions await(CaseCounts request, EngineOptions options) {
        CompletableFuture<Decisions> reply = inbox.expect(request.getRequestId());
        long patienceMs = FIRST_PATIENCE_MS;
        for (long waitedMs = LOOK_MS; ; waitedMs += LOOK_MS) {
            options.checkCancelled();
            try {
                return reply.get(LOOK_MS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                if (waitedMs >= patienceMs) {
                    LOG.warn("No policy-controller has answered; asking again");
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

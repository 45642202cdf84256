package io.epiloop.controller;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.Topic;
import io.epiloop.support.Deliveries;
import io.epiloop.support.Publisher;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/**
 * Reads the case counts topic, and sends each reply to the partition that the asking worker reads. It keeps no state.
 */
@Singleton
final class CaseCountConsumer {
    private static final long REASSURANCE_MS = 500;

    private final ExecutorService planners =
            Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors(), daemon("epiloop-planner"));
    private final ScheduledExecutorService clock =
            Executors.newSingleThreadScheduledExecutor(daemon("epiloop-planner-clock"));
    private final PlanningQueue plans;
    private final Deliveries deliveries;
    private final Publisher publisher;
    private final Counter observations;
    private final Counter bytes;
    private final Timer deciding;

    CaseCountConsumer(Deliveries deliveries, Publisher publisher, MeterRegistry meters) {
        this.deliveries = deliveries;
        this.publisher = publisher;
        this.observations = meters.counter("epiloop.controller.decisions");
        this.bytes = meters.counter("epiloop.controller.request.bytes");
        this.deciding = meters.timer("epiloop.controller.requests");
        this.plans = new PlanningQueue(planners, this::decide, this::send);
        var unused =
                clock.scheduleWithFixedDelay(plans::reassure, REASSURANCE_MS, REASSURANCE_MS, TimeUnit.MILLISECONDS);
    }

    private static ThreadFactory daemon(String name) {
        return work -> {
            Thread thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        };
    }

    @PreDestroy
    void stop() {
        clock.shutdownNow();
        planners.shutdownNow();
    }

    @Incoming("controller-case-counts")
    @Blocking
    void onCaseCounts(byte[] record) {
        deliveries.deliver(Topic.CASE_COUNTS, record, CaseCounts.parser(), this::answer);
    }

    private void answer(CaseCounts request) {
        if (PlanningQueue.takes(request)) {
            plans.add(request);
        } else {
            send(request, decide(request));
        }
    }

    private Decisions decide(CaseCounts request) {
        Timer.Sample started = Timer.start();
        Decisions reply = CaseCountResponder.reply(request);
        started.stop(deciding);
        bytes.increment(request.getSerializedSize());
        observations.increment((double) request.getObservationCountsList().stream()
                .mapToLong(count -> Math.max(0, count))
                .sum());
        return reply;
    }

    private void send(CaseCounts request, Decisions reply) {
        // If the reply is lost, the worker asks again.
        var unused = publisher.send(Topic.DECISIONS, request.getReplyPartition(), request.getRequestId(), reply);
    }
}

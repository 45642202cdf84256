package io.epiloop.controller;

import io.epiloop.policy.Policies;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Topic;
import io.epiloop.support.Deliveries;
import io.epiloop.support.Publisher;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Answers each record of case counts, on the partition that its worker reads. It keeps nothing. */
@Singleton
final class CaseCountConsumer {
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
    }

    @Incoming("controller-case-counts")
    @Blocking
    void onCaseCounts(byte[] record) {
        deliveries.deliver(Topic.CASE_COUNTS, record, CaseCounts.parser(), this::answer);
    }

    private void answer(CaseCounts request) {
        Timer.Sample started = Timer.start();
        Decisions reply =
                request.getNumerics() >= Numerics.SAME_POLICIES_SINCE && request.getNumerics() <= Numerics.VERSION
                        ? Policies.decide(request)
                        : Decisions.newBuilder()
                                .setRequestId(request.getRequestId())
                                .setError("the run computes with numerics version " + request.getNumerics()
                                        + ", and the controller with version " + Numerics.VERSION)
                                .build();
        started.stop(deciding);
        bytes.increment(request.getSerializedSize());
        observations.increment((double) request.getObservationCountsList().stream()
                .mapToLong(count -> Math.max(0, count))
                .sum());
        // If the reply is lost, the worker asks again.
        var unused = publisher.send(Topic.DECISIONS, request.getReplyPartition(), request.getRequestId(), reply);
    }
}

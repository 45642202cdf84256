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
import jakarta.inject.Singleton;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/**
 * Reads the case counts topic, and sends each reply to the partition that the asking worker reads. It keeps no state.
 */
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
        Decisions reply = CaseCountResponder.reply(request);
        started.stop(deciding);
        bytes.increment(request.getSerializedSize());
        observations.increment((double) request.getObservationCountsList().stream()
                .mapToLong(count -> Math.max(0, count))
                .sum());
        // If the reply is lost, the worker asks again.
        var unused = publisher.send(Topic.DECISIONS, request.getReplyPartition(), request.getRequestId(), reply);
    }
}

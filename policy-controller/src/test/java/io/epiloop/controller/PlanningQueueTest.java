package io.epiloop.controller;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class PlanningQueueTest {
    private static final CaseCounts REQUEST = CaseCounts.newBuilder()
            .setRequestId("r")
            .setPolicyType("predictive")
            .addMemory(0)
            .build();

    private final List<Runnable> work = new ArrayList<>();
    private final List<Decisions> sent = new ArrayList<>();

    private PlanningQueue queue(Function<CaseCounts, Decisions> policies) {
        return new PlanningQueue(work::add, policies, (request, reply) -> sent.add(reply));
    }

    @Test
    void aSlowRequestIsPromisedUntilItIsAnsweredAndItsRepeatsAreDropped() {
        PlanningQueue queue =
                queue(request -> Decisions.newBuilder().addLevers(0.5).build());
        queue.add(REQUEST);
        queue.reassure();
        queue.add(REQUEST);
        assertThat(work).hasSize(1);
        work.get(0).run();
        queue.reassure();
        assertThat(sent).extracting(Decisions::getStillDeciding).containsExactly(true, false);
        assertThat(sent.get(1).getLeversList()).containsExactly(0.5);
    }

    @Test
    void aRepeatAfterALostReplyIsAnsweredAgain() {
        PlanningQueue queue = queue(request -> Decisions.getDefaultInstance());
        queue.add(REQUEST);
        work.get(0).run();
        queue.add(REQUEST);
        assertThat(work).hasSize(2);
    }

    @Test
    void aFailureEndsTheRunInsteadOfLeavingItWaiting() {
        queue(request -> {
                    throw new IllegalStateException("broken");
                })
                .add(REQUEST);
        work.get(0).run();
        assertThat(sent)
                .singleElement()
                .extracting(Decisions::getError)
                .asString()
                .contains("broken");
    }
}

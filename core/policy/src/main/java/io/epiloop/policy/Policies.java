package io.epiloop.policy;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Numbers;
import java.util.function.DoubleConsumer;

/**
 * The controller's entry point: answers a worker's observations with a policy's decisions. The answer is a pure
 * function of the request.
 */
public final class Policies {

    private Policies() {}

    /** A request that cannot be answered gets a reply that says why. */
    public static Decisions decide(CaseCounts request) {
        Decisions.Builder reply = Decisions.newBuilder().setRequestId(request.getRequestId());
        try {
            decideEach(PolicyClasses.create(request.getPolicyType(), request.getPolicySettings()), request, reply);
            return reply.build();
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return reply.clear()
                    .setRequestId(request.getRequestId())
                    .setError(String.valueOf(e.getMessage()))
                    .build();
        }
    }

    /**
     * The policy also decides on the observations that fell within a hold, so that holds cannot change what it
     * remembers.
     */
    private static void decideEach(Policy policy, CaseCounts request, Decisions.Builder reply) {
        if (request.getSignalCount() < 0 || request.getSignalCount() > request.getSignalsCount()) {
            throw new IllegalArgumentException("the request has fewer signals than it says");
        }
        Decision decision =
                new Decision(policy, request.getSignalCount(), request.getEveryDays(), request.getStartDecision());
        int nextSignal = 0;
        for (int i = 0; i < request.getReplicatesCount(); i++) {
            int first = request.getFirstDecisions(i);
            for (int k = 0; k < decision.memory.length; k++) {
                decision.memory[k] =
                        first == request.getStartDecision() ? 0 : request.getMemory(i * decision.memory.length + k);
            }
            for (int seen = 0; seen < request.getObservationCounts(i); seen++) {
                decision.begin(first + seen);
                for (int k = 0; k < decision.signals.length; k++) {
                    decision.signals[k] = request.getSignals(nextSignal++);
                    if (Double.isNaN(decision.signals[k])) {
                        throw new IllegalArgumentException("replicate " + request.getReplicates(i) + ", day "
                                + Numbers.text(decision.day) + ": the signal is NaN");
                    }
                }
                policy.decide(decision);
            }
            append(decision.memory, reply::addMemory);
            append(decision.levers, reply::addLevers);
            append(decision.holdLow, reply::addHoldLow);
            append(decision.holdHigh, reply::addHoldHigh);
            reply.addHoldUntilDay(decision.holdUntilDay);
        }
    }

    private static void append(double[] values, DoubleConsumer column) {
        for (double value : values) {
            column.accept(value);
        }
    }
}

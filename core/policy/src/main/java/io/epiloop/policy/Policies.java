package io.epiloop.policy;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Numbers;
import java.util.function.DoubleConsumer;

/** Answers case counts with decisions. The answer is a pure function of the request. */
public final class Policies {

    private Policies() {}

    /** A request that cannot be answered gets a reply that says why. */
    public static Decisions decide(CaseCounts request) {
        Decisions.Builder reply = Decisions.newBuilder().setRequestId(request.getRequestId());
        try {
            replay(PolicyClasses.create(request.getPolicyType(), request.getPolicySettings()), request, reply);
            return reply.build();
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return reply.clear()
                    .setRequestId(request.getRequestId())
                    .setError(String.valueOf(e.getMessage()))
                    .build();
        }
    }

    /** The policy goes through every observation, held or not, so that holds cannot change what it remembers. */
    private static void replay(Policy policy, CaseCounts request, Decisions.Builder reply) {
        if (request.getSignalCount() < 0 || request.getSignalCount() > request.getSignalsCount()) {
            throw new IllegalArgumentException("the request has fewer signals than it says");
        }
        Decision step =
                new Decision(policy, request.getSignalCount(), request.getEveryDays(), request.getStartDecision());
        int nextSignal = 0;
        for (int i = 0; i < request.getReplicatesCount(); i++) {
            int first = request.getFirstDecisions(i);
            for (int k = 0; k < step.memory.length; k++) {
                step.memory[k] =
                        first == request.getStartDecision() ? 0 : request.getMemory(i * step.memory.length + k);
            }
            for (int seen = 0; seen < request.getObservationCounts(i); seen++) {
                step.begin(first + seen);
                for (int k = 0; k < step.signals.length; k++) {
                    step.signals[k] = request.getSignals(nextSignal++);
                    if (Double.isNaN(step.signals[k])) {
                        throw new IllegalArgumentException("replicate " + request.getReplicates(i) + ", day "
                                + Numbers.text(step.day) + ": the signal is NaN");
                    }
                }
                policy.decide(step);
            }
            append(step.memory, reply::addMemory);
            append(step.levers, reply::addLevers);
            append(step.holdLow, reply::addHoldLow);
            append(step.holdHigh, reply::addHoldHigh);
            reply.addHoldUntilDay(step.holdUntilDay);
        }
    }

    private static void append(double[] values, DoubleConsumer column) {
        for (double value : values) {
            column.accept(value);
        }
    }
}

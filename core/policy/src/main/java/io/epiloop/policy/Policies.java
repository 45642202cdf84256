package io.epiloop.policy;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.protocol.GroupResponder;
import io.epiloop.scenario.Numbers;
import java.util.List;

/**
 * The controller's entry point: answers a worker's observations with a policy's decisions. The answer is a pure
 * function of the request.
 */
public final class Policies {
    /** The same as {@code Policies::decide}, but policies by region reach it in one request, which is much faster. */
    public static final GroupResponder GROUPED = Policies::decide;

    private final CaseCounts request;
    private final Decisions.Builder reply;

    // How far the request's columns have been read.
    private int nextSignal;
    private int nextMemory;

    private Policies(CaseCounts request) {
        if (request.getSignalCount() < 0 || request.getSignalCount() > request.getSignalsCount()) {
            throw new IllegalArgumentException("the request has fewer signals than it says");
        }
        this.request = request;
        this.reply = Decisions.newBuilder().setRequestId(request.getRequestId());
    }

    /** A request that cannot be answered gets a reply that says why. */
    public static Decisions decide(CaseCounts request) {
        try (PolicyCache cache = PolicyCache.borrow()) {
            if (!request.hasGroup()) {
                Policy policy = cache.get(request.getPolicyType(), List.of(request.getPolicySettings()))[0];
                return new Policies(request).answerOne(policy);
            }
            CaseCounts.Group group = request.getGroup();
            return new Policies(request).answerGroup(cache.get(group.getPolicyType(), group.getSettingsList()));
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            return Decisions.newBuilder()
                    .setRequestId(request.getRequestId())
                    .setError(String.valueOf(e.getMessage()))
                    .build();
        }
    }

    private Decisions answerOne(Policy policy) {
        Decision decision = newDecision(policy);
        for (int entry = 0; entry < request.getReplicatesCount(); entry++) {
            nextMemory = entry * decision.memory.length;
            answer(entry, policy, request.getStartDecision(), decision);
        }
        return reply.build();
    }

    private Decisions answerGroup(Policy[] bySettings) {
        CaseCounts.Group group = request.getGroup();
        Decisions.Group.Builder extras = Decisions.Group.newBuilder();
        Decision decision = null;
        for (int entry = 0; entry < request.getReplicatesCount(); entry++) {
            Policy policy = bySettings[group.getSettingsPositions(entry)];
            if (decision == null || !decision.fits(policy)) {
                decision = newDecision(policy);
            }
            answer(entry, policy, group.getStartDecisions(entry), decision);
            extras.addMemorySizes(decision.memory.length).addHoldKeepsMemory(decision.holdKeepsMemory);
        }
        return reply.setGroup(extras).build();
    }

    private Decision newDecision(Policy policy) {
        return new Decision(policy, request.getSignalCount(), request.getEveryDays());
    }

    /**
     * The policy also decides on the observations that fell within a hold, so that holds cannot change what it
     * remembers.
     */
    private void answer(int entry, Policy policy, int startDecision, Decision decision) {
        int first = request.getFirstDecisions(entry);
        for (int k = 0; k < decision.memory.length; k++) {
            decision.memory[k] = first == startDecision ? 0 : request.getMemory(nextMemory++);
        }
        for (int seen = 0; seen < request.getObservationCounts(entry); seen++) {
            decision.begin(first + seen, startDecision);
            for (int k = 0; k < decision.signals.length; k++) {
                decision.signals[k] = request.getSignals(nextSignal++);
                if (Double.isNaN(decision.signals[k])) {
                    throw new IllegalArgumentException("replicate " + request.getReplicates(entry) + ", day "
                            + Numbers.text(decision.day) + ": the signal is NaN");
                }
            }
            policy.decide(decision);
        }
        write(decision);
    }

    private void write(Decision decision) {
        for (double value : decision.memory) {
            reply.addMemory(value);
        }
        for (double value : decision.levers) {
            reply.addLevers(value);
        }
        for (int k = 0; k < decision.signals.length; k++) {
            reply.addHoldLow(decision.holdLow[k]).addHoldHigh(decision.holdHigh[k]);
        }
        reply.addHoldUntilDay(decision.holdUntilDay);
    }
}

package io.epiloop.engine.internal.loop;

import io.epiloop.engine.SimulationException;
import io.epiloop.expression.Evaluator;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries a batch's observations to one policy and its decisions back. It decides nothing. */
final class PolicyLink {
    /** These bound a request and its reply to well under a Kafka record. */
    private static final int MOST_NUMBERS_PER_REPLICATE = 8192;

    private static final int MOST_NUMBERS_PER_REQUEST = 32_768;

    private final int index;
    private final PolicySpec policy;
    private final int first;

    private final int lastDecision;
    private final boolean holdsAllowed;
    private final Evaluator signals;
    /** By position, the replicates that have asked and have no answer yet. */
    private final List<@Nullable ReplicateState> askers = new ArrayList<>();
    /** The positions of those that are in no request yet. */
    private final BitSet waiting = new BitSet();

    PolicyLink(int index, PolicySpec policy, int lastDecision, int first, boolean holdsAllowed) {
        this.index = index;
        this.policy = policy;
        this.first = first;
        this.lastDecision = lastDecision;
        this.holdsAllowed = holdsAllowed;
        this.signals = new Evaluator(
                policy.signals().stream().map(Variant.Series::value).toList());
    }

    /** Notes the signals if the policy decides at this stop, and says whether the controller has to be asked. */
    boolean observe(ReplicateState state, int decision) {
        if (decision == Timeline.NONE) {
            return false;
        }
        signals.run(state.replicate().slots());
        Hold hold = state.hold(index);
        boolean covered =
                hold.covers(signals, state.stopDay()) && holdsAllowed && hold.backlog() < MOST_NUMBERS_PER_REPLICATE;
        // The last decision is always asked for, so that the controller sees every count.
        if (covered && decision != lastDecision) {
            return false;
        }
        while (askers.size() <= state.position()) {
            askers.add(null);
        }
        askers.set(state.position(), state);
        waiting.set(state.position());
        return true;
    }

    List<CaseCounts> requests() {
        List<CaseCounts> requests = new ArrayList<>();
        int position = waiting.nextSetBit(0);
        while (position >= 0) {
            CaseCounts.Builder request = CaseCounts.newBuilder()
                    .setPolicyIndex(index)
                    .setPolicyType(policy.type())
                    .setPolicySettings(policy.settings())
                    .setEveryDays(policy.everyDays())
                    .setSignalCount(signals.size())
                    .setLastDecision(lastDecision)
                    .setController(
                            policy.external() == null ? "" : policy.external().controller());
            for (int size = 0;
                    position >= 0 && size < MOST_NUMBERS_PER_REQUEST;
                    position = waiting.nextSetBit(position + 1)) {
                Hold hold = Objects.requireNonNull(askers.get(position)).hold(index);
                size += hold.backlog()
                        + policy.mostMemory()
                        + 2 * signals.size()
                        + policy.levers().size()
                        + 1;
                hold.report(request.addReplicates(first + position));
            }
            requests.add(request.build());
        }
        waiting.clear();
        return requests;
    }

    void apply(CaseCounts request, Decisions reply) {
        check(request, reply);
        int levers = policy.levers().size();
        for (int i = 0; i < request.getReplicatesCount(); i++) {
            int position = request.getReplicates(i) - first;
            ReplicateState state = Objects.requireNonNull(askers.set(position, null));
            state.hold(index).renew(reply, i, request.getReplicatesCount());
            for (int k = 0; k < levers; k++) {
                Variant.Lever lever = policy.levers().get(k);
                double value = reply.getLevers(i * levers + k);
                PolicySpec.External range = policy.external();
                if (!Double.isFinite(value) || (range != null && (value < range.min()[k] || value > range.max()[k]))) {
                    throw new SimulationException(
                            first + position,
                            state.stopDay(),
                            name() + " set the lever '" + lever.name() + "' to " + Numbers.text(value)
                                    + (range == null
                                            ? ""
                                            : ", and its range is " + Numbers.text(range.min()[k]) + " to "
                                                    + Numbers.text(range.max()[k])));
                }
                state.move(lever, value);
            }
        }
    }

    private void check(CaseCounts request, Decisions reply) {
        if (!reply.getError().isEmpty()) {
            throw new SimulationException(name() + ": " + reply.getError());
        }
        int count = request.getReplicatesCount();
        PolicySpec.External external = policy.external();
        int holding = external != null && reply.getHoldUntilDayCount() == 0 ? 0 : count;
        if (reply.getHoldUntilDayCount() != holding
                || (external == null
                        ? reply.getMemoryCount() % count != 0
                        : reply.getMemoryCount() != count * external.memory())
                || reply.getLeversCount() != count * policy.levers().size()
                || reply.getHoldLowCount() != holding * signals.size()
                || reply.getHoldHighCount() != holding * signals.size()) {
            throw new SimulationException(name() + ": the controller's reply does not fit the request");
        }
    }

    private String name() {
        return policy.external() == null
                ? "policy " + policy.type()
                : "controller " + policy.external().controller();
    }
}

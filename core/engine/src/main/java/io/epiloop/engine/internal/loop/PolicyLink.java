package io.epiloop.engine.internal.loop;

import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Simulation;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries a batch's observations to a group of policies, and their decisions back. It decides nothing. */
final class PolicyLink {
    /** A request, and the member of the group that each of its entries is about. */
    record Question(PolicyLink link, CaseCounts request, int[] members) {}

    // A hold ends early once a replicate has kept this many observed numbers, for one policy or for the whole group.
    private static final int MOST_KEPT_FOR_POLICY = 8192;
    private static final int MOST_KEPT_FOR_GROUP = 32_768;

    /** However large the group, a hold may last this many decisions. */
    private static final int FEWEST_DECISIONS_KEPT = 16;

    private final int index;
    private final PolicyGroup group;
    private final int first;
    private final boolean holdsAllowed;
    private final int mostDecisionsKept;
    private final BulkEvaluator signals;

    /** By position, the replicates that have asked and have no answer yet. */
    private final @Nullable ReplicateState[] askers;

    private final BitSet waiting = new BitSet();

    /** For the replicates [first, first + count). The index is the group's position in the loop. */
    PolicyLink(int index, PolicyGroup group, int first, int count, boolean holdsAllowed) {
        this.index = index;
        this.group = group;
        this.first = first;
        this.holdsAllowed = holdsAllowed;
        this.signals = new BulkEvaluator(group.signals());
        this.askers = new ReplicateState[count];
        this.mostDecisionsKept = signals.size() == 0
                ? group.lastDecision + 1
                : Math.min(
                        Math.max(1, MOST_KEPT_FOR_POLICY / group.signalCount),
                        Math.max(FEWEST_DECISIONS_KEPT, MOST_KEPT_FOR_GROUP / signals.size()));
    }

    PolicyGroup group() {
        return group;
    }

    /** Notes the signals if the group decides at this stop, and says whether the controller has to be asked. */
    boolean observe(ReplicateState state, int decision) {
        if (decision == Timeline.NONE) {
            return false;
        }
        signals.run(state.replicate().slots());
        // The last decision is always asked for, so that no observation that a policy needs stays unsent.
        boolean asksAll = !holdsAllowed || decision == group.lastDecision;
        if (!state.holds(index).observe(signals, state.stopDay(), asksAll)) {
            return false;
        }
        askers[state.position()] = state;
        waiting.set(state.position());
        return true;
    }

    /** Asks about all that waits. A single policy, and an external one, always has requests of its own. */
    void addQuestions(boolean inGroups, List<Question> questions) {
        if (waiting.isEmpty()) {
            return;
        }
        boolean together = inGroups && group.size() > 1 && !group.isExternal;
        @Nullable RequestWriter[] writers = new RequestWriter[together ? 1 : group.size()];
        for (int position = waiting.nextSetBit(0); position >= 0; position = waiting.nextSetBit(position + 1)) {
            Holds holds = asker(position).holds(index);
            for (int member = holds.nextBroken(0); member >= 0; member = holds.nextBroken(member + 1)) {
                RequestWriter writer = writers[together ? 0 : member];
                if (writer == null) {
                    writer = new RequestWriter(
                            group, together, (request, members) -> questions.add(new Question(this, request, members)));
                    writers[together ? 0 : member] = writer;
                }
                writer.add(first + position, holds, member);
            }
        }
        for (RequestWriter writer : writers) {
            if (writer != null) {
                writer.flush();
            }
        }
    }

    /** Moves the levers and renews the holds. If a group's reply is an error, its entries go on waiting. */
    void apply(Question question, Decisions reply) {
        CaseCounts request = question.request();
        boolean together = request.hasGroup();
        if (together && !reply.getError().isEmpty()) {
            return;
        }
        check(question, reply);
        int entries = request.getReplicatesCount();
        int sharedMemorySize = reply.getMemoryCount() / entries;
        Decisions.Group extras = reply.getGroup();
        for (int entry = 0, memoryAt = 0; entry < entries; entry++) {
            int member = question.members()[entry];
            int position = request.getReplicates(entry) - first;
            ReplicateState state = asker(position);
            Holds holds = state.holds(index);
            int memorySize = together ? extras.getMemorySizes(entry) : sharedMemorySize;
            holds.remember(member, reply, memoryAt, memorySize);
            memoryAt += memorySize;
            boolean keepsMemory = together && extras.getHoldKeepsMemory(entry);
            double latestDay = keepsMemory
                    ? Double.POSITIVE_INFINITY
                    : Simulation.snap((holds.nextDecision() - 1.0 + mostDecisionsKept) * group.everyDays);
            holds.renew(member, reply, entry, latestDay, keepsMemory);
            for (int lever = 0; lever < group.leverCount; lever++) {
                move(state, member, lever, reply.getLevers(entry * group.leverCount + lever));
            }
            if (holds.isAnswered()) {
                askers[position] = null;
                waiting.clear(position);
            }
        }
    }

    private ReplicateState asker(int position) {
        return Objects.requireNonNull(askers[position]);
    }

    private void move(ReplicateState state, int member, int lever, double value) {
        PolicySpec.External range = group.isExternal ? group.policy(member).external() : null;
        if (!Double.isFinite(value) || (range != null && (value < range.min()[lever] || value > range.max()[lever]))) {
            PolicySpec policy = group.policy(member);
            throw new SimulationException(
                    first + state.position(),
                    state.stopDay(),
                    name(policy) + " set the lever '"
                            + policy.levers().get(lever).name() + "' to " + Numbers.text(value)
                            + (range == null
                                    ? ""
                                    : ", and its range is " + Numbers.text(range.min()[lever]) + " to "
                                            + Numbers.text(range.max()[lever])));
        }
        int at = member * group.leverCount + lever;
        state.move(group.leverSlots[at], group.switchesSlots[at], value);
    }

    private void check(Question question, Decisions reply) {
        PolicySpec policy = group.policy(question.members()[0]);
        if (!reply.getError().isEmpty()) {
            throw new SimulationException(name(policy) + ": " + reply.getError());
        }
        int count = question.members().length;
        PolicySpec.External external = policy.external();
        int holding = external != null && reply.getHoldUntilDayCount() == 0 ? 0 : count;
        boolean memoryFits;
        if (question.request().hasGroup()) {
            memoryFits = groupMemoryFits(reply, count);
        } else if (external != null) {
            memoryFits = reply.getMemoryCount() == count * external.memory();
        } else {
            memoryFits = reply.getMemoryCount() % count == 0;
        }
        if (!memoryFits
                || reply.getHoldUntilDayCount() != holding
                || reply.getLeversCount() != count * group.leverCount
                || reply.getHoldLowCount() != holding * group.signalCount
                || reply.getHoldHighCount() != holding * group.signalCount) {
            throw new SimulationException(name(policy) + ": the controller's reply does not fit the request");
        }
    }

    private static boolean groupMemoryFits(Decisions reply, int entries) {
        Decisions.Group extras = reply.getGroup();
        if (extras.getMemorySizesCount() != entries || extras.getHoldKeepsMemoryCount() != entries) {
            return false;
        }
        long total = 0;
        for (int entry = 0; entry < entries; entry++) {
            total += Integer.toUnsignedLong(extras.getMemorySizes(entry));
        }
        return total == reply.getMemoryCount();
    }

    private static String name(PolicySpec policy) {
        return policy.external() == null
                ? "policy " + policy.type()
                : "controller " + policy.external().controller();
    }
}

package io.epiloop.engine.internal.loop;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One replicate's side of a group of policies. For each member it has the promise that the replicate runs under, the
 * memory, and the observations that have yet to be sent.
 */
final class Holds {
    /** In place of a decision's number: the member needs only the observation that breaks its hold. */
    private static final int LATEST_ONLY = Integer.MAX_VALUE;

    private final int signals;

    /** By member, then signal: the least and the greatest value that the hold covers. */
    private final double[] ranges;

    /** By member, the day on which its hold ends. */
    private final double[] untilDays;

    /** Not above any entry of {@link #untilDays}. */
    private double earliestUntilDay;

    /** By member, the number of the first decision whose observation it has not been sent. */
    private final int[] firstUnsent;

    /** The members that wait for a decision. */
    private final BitSet broken = new BitSet();

    /** By member: how many numbers it remembers, and then room for the most that any member has remembered. */
    private double[] memory;

    private int memoryStride = 1;

    /** A ring with a row for each of the latest decisions, and in each row the signals of all members. */
    private double[] observed;

    /** A power of two. */
    private int rows;

    /** Not above any entry of {@link #firstUnsent}. */
    private int oldestUnsent;

    private int nextDecision;

    /** Before the given decision, with no memory, and with holds that ended on day 0. */
    Holds(PolicyGroup group, int nextDecision) {
        this.signals = group.signalCount;
        this.ranges = new double[group.size() * 2 * signals];
        this.untilDays = new double[group.size()];
        this.firstUnsent = new int[group.size()];
        this.memory = new double[group.size()];
        this.rows = group.size() == 1 ? 8 : 1;
        this.observed = new double[rows * group.size() * signals];
        this.oldestUnsent = nextDecision;
        this.nextDecision = nextDecision;
        Arrays.fill(firstUnsent, nextDecision);
    }

    /** Gives a member all that a member of another replicate has, which must be before the same decision. */
    void takeOver(int member, Holds other, int otherMember) {
        System.arraycopy(other.ranges, otherMember * 2 * signals, ranges, member * 2 * signals, 2 * signals);
        untilDays[member] = other.untilDays[otherMember];
        int size = other.memorySize(otherMember);
        int at = resizeMemory(member, size);
        System.arraycopy(other.memory, otherMember * other.memoryStride + 1, memory, at, size);
        int first = other.firstUnsent[otherMember];
        while (nextDecision - first > rows) {
            doubleRows();
        }
        firstUnsent[member] = first;
        oldestUnsent = Math.min(oldestUnsent, first);
        for (int decision = first; decision < nextDecision; decision++) {
            System.arraycopy(other.observed, other.at(decision, otherMember), observed, at(decision, member), signals);
        }
    }

    /**
     * Takes the observation for the next decision, and says whether any member now waits.
     *
     * @param breaksAll whether every member is to be asked, whatever it has promised
     */
    boolean observe(BulkEvaluator values, double day, boolean breaksAll) {
        if (breaksAll) {
            broken.set(0, untilDays.length);
        } else if (day >= earliestUntilDay) {
            breakEnded(day);
        }
        for (int k = 0; k < values.size(); k++) {
            double value = values.get(k);
            if (!(value >= ranges[2 * k] && value <= ranges[2 * k + 1])) {
                broken.set(k / signals);
            }
        }
        keep(values);
        return !broken.isEmpty();
    }

    private void breakEnded(double day) {
        earliestUntilDay = Double.POSITIVE_INFINITY;
        for (int member = 0; member < untilDays.length; member++) {
            if (day >= untilDays[member]) {
                broken.set(member);
            } else if (untilDays[member] < earliestUntilDay) {
                earliestUntilDay = untilDays[member];
            }
        }
    }

    private void keep(BulkEvaluator values) {
        if (nextDecision - oldestUnsent >= rows) {
            freeRow();
        }
        int row = at(nextDecision++, 0);
        if (oldestUnsent != LATEST_ONLY) {
            for (int k = 0; k < values.size(); k++) {
                observed[row + k] = values.get(k);
            }
            return;
        }
        for (int member = nextBroken(0); member >= 0; member = nextBroken(member + 1)) {
            for (int k = member * signals; k < (member + 1) * signals; k++) {
                observed[row + k] = values.get(k);
            }
        }
    }

    private void freeRow() {
        oldestUnsent = LATEST_ONLY;
        for (int first : firstUnsent) {
            oldestUnsent = Math.min(oldestUnsent, first);
        }
        if (nextDecision - oldestUnsent >= rows) {
            doubleRows();
        }
    }

    /** Row k of the old ring is row k or row k + rows of the new one, so it goes to both. */
    private void doubleRows() {
        int length = observed.length;
        observed = Arrays.copyOf(observed, 2 * length);
        System.arraycopy(observed, 0, observed, length, length);
        rows *= 2;
    }

    private int at(int decision, int member) {
        return ((decision & (rows - 1)) * firstUnsent.length + member) * signals;
    }

    boolean isAnswered() {
        return broken.isEmpty();
    }

    /** The first member from the given one on that waits for a decision, or -1. */
    int nextBroken(int from) {
        return broken.nextSetBit(from);
    }

    /** The number of the next decision to be observed. */
    int nextDecision() {
        return nextDecision;
    }

    /** How many observed numbers have yet to be sent to a member that waits. */
    int backlog(int member) {
        return (nextDecision - firstToSend(member)) * signals;
    }

    private int firstToSend(int member) {
        return Math.min(firstUnsent[member], nextDecision - 1);
    }

    /** Adds an entry, but for its replicate, for a member that waits. */
    void report(int member, CaseCounts.Builder request) {
        int first = firstToSend(member);
        request.addFirstDecisions(first).addObservationCounts(nextDecision - first);
        for (int decision = first; decision < nextDecision; decision++) {
            for (int k = 0, at = at(decision, member); k < signals; k++) {
                request.addSignals(observed[at + k]);
            }
        }
        for (int k = 0, size = memorySize(member); k < size; k++) {
            request.addMemory(memory[member * memoryStride + 1 + k]);
        }
    }

    /** Takes a member's memory from a reply, where it starts at {@code from}. */
    void remember(int member, Decisions reply, int from, int size) {
        int at = resizeMemory(member, size);
        for (int k = 0; k < size; k++) {
            memory[at + k] = reply.getMemory(from + k);
        }
    }

    /**
     * Takes a member's hold from an entry of a reply.
     *
     * @param latestDay ends the hold, if it has not ended before
     * @param keepsMemory whether the observations within the hold may be left out
     */
    void renew(int member, Decisions reply, int entry, double latestDay, boolean keepsMemory) {
        // No hold, like one that ends on a day that is NaN, covers nothing.
        double untilDay = reply.getHoldUntilDayCount() == 0 ? 0 : reply.getHoldUntilDay(entry);
        untilDays[member] = untilDay > 0 ? Math.min(latestDay, untilDay) : 0;
        earliestUntilDay = Math.min(earliestUntilDay, untilDays[member]);
        for (int k = 0; k < signals && untilDay > 0; k++) {
            ranges[2 * (member * signals + k)] = reply.getHoldLow(entry * signals + k);
            ranges[2 * (member * signals + k) + 1] = reply.getHoldHigh(entry * signals + k);
        }
        firstUnsent[member] = keepsMemory ? LATEST_ONLY : nextDecision;
        oldestUnsent = Math.min(oldestUnsent, firstUnsent[member]);
        broken.clear(member);
    }

    private int memorySize(int member) {
        return (int) memory[member * memoryStride];
    }

    /** Returns where the member's numbers start. */
    private int resizeMemory(int member, int size) {
        if (size >= memoryStride) {
            double[] wider = new double[firstUnsent.length * (1 + size)];
            for (int each = 0; each < firstUnsent.length; each++) {
                System.arraycopy(memory, each * memoryStride, wider, each * (1 + size), memoryStride);
            }
            memory = wider;
            memoryStride = 1 + size;
        }
        memory[member * memoryStride] = size;
        return member * memoryStride + 1;
    }
}

package io.epiloop.engine.internal.loop;

import io.epiloop.expression.Evaluator;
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

    /** By member: the day on which its hold ends, and then the least and the greatest value of each signal. */
    private final double[] promises;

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
        this.promises = new double[group.size() * (1 + 2 * signals)];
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
        int stride = 1 + 2 * signals;
        System.arraycopy(other.promises, otherMember * stride, promises, member * stride, stride);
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

    /** Keeps the observation for the next decision, and says whether any member's promise fails to cover it. */
    boolean observe(Evaluator values, double day) {
        if (nextDecision - oldestUnsent >= rows) {
            freeRow();
        }
        int row = at(nextDecision++, 0);
        if (signals == 1) {
            for (int member = 0; member < firstUnsent.length; member++) {
                double value = values.get(member);
                observed[row + member] = value;
                if (!(day < promises[3 * member]
                        && value >= promises[3 * member + 1]
                        && value <= promises[3 * member + 2])) {
                    broken.set(member);
                }
            }
            return !broken.isEmpty();
        }
        for (int member = 0, signal = 0, promise = 0; member < firstUnsent.length; member++) {
            boolean covered = day < promises[promise++];
            for (int end = signal + signals; signal < end; signal++, promise += 2) {
                double value = values.get(signal);
                observed[row + signal] = value;
                covered &= value >= promises[promise] && value <= promises[promise + 1];
            }
            if (!covered) {
                broken.set(member);
            }
        }
        return !broken.isEmpty();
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

    void breakAll() {
        broken.set(0, firstUnsent.length);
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
        int at = member * (1 + 2 * signals);
        if (reply.getHoldUntilDayCount() == 0) {
            promises[at] = Double.NEGATIVE_INFINITY;
        } else {
            promises[at] = Math.min(latestDay, reply.getHoldUntilDay(entry));
            for (int k = 0; k < signals; k++) {
                promises[++at] = reply.getHoldLow(entry * signals + k);
                promises[++at] = reply.getHoldHigh(entry * signals + k);
            }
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

package io.epiloop.policy;

import io.epiloop.scenario.Simulation;
import java.util.Arrays;

/** What a policy is given for one decision, and where it puts its answer. */
final class Decision {
    final double[] signals;
    final double[] memory;
    final double[] levers;
    final double[] holdLow;
    final double[] holdHigh;
    final double everyDays;

    private int startDecision;
    /** The number of this decision, counted from 0 at the policy's first. */
    int number;

    double day;
    double holdUntilDay;

    /** Promises that no observation within the hold changes a bit of the memory, so that the policy need not see them. */
    boolean holdKeepsMemory;

    Decision(Policy policy, int signalCount, double everyDays) {
        this.everyDays = everyDays;
        signals = new double[signalCount];
        memory = new double[policy.memorySize()];
        levers = new double[policy.leverCount()];
        holdLow = new double[signalCount];
        holdHigh = new double[signalCount];
    }

    boolean fits(Policy policy) {
        return memory.length == policy.memorySize() && levers.length == policy.leverCount();
    }

    void begin(int decision, int startDecision) {
        this.startDecision = startDecision;
        holdKeepsMemory = memory.length == 0;
        number = decision - startDecision;
        day = Simulation.snap(decision * everyDays);
        holdUntil(day);
        Arrays.fill(holdLow, Double.NEGATIVE_INFINITY);
        Arrays.fill(holdHigh, Double.POSITIVE_INFINITY);
    }

    /** Promises that no decision before this day moves a lever, so long as the signals stay in their ranges. */
    void holdUntil(double untilDay) {
        holdUntilDay = untilDay;
    }

    void holdUntilDecision(double decision) {
        holdUntil(Simulation.snap((startDecision + decision) * everyDays));
    }

    /** Limits the promise to a range of one signal, ends included. */
    void holdWhile(int signal, double low, double high) {
        holdLow[signal] = low;
        holdHigh[signal] = high;
    }
}

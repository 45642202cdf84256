package io.epiloop.policy;

import java.util.Arrays;

/** What a policy is given for one decision, and where it puts its answer. */
final class Step {
    final double[] signals;
    final double[] memory;
    final double[] levers;
    final double[] holdLow;
    final double[] holdHigh;
    double day;
    double holdUntilDay;

    Step(Policy policy, int signalCount) {
        signals = new double[signalCount];
        memory = new double[policy.memorySize()];
        levers = new double[policy.leverCount()];
        holdLow = new double[signalCount];
        holdHigh = new double[signalCount];
    }

    void begin(double newDay) {
        day = newDay;
        holdUntil(newDay);
        Arrays.fill(holdLow, Double.NEGATIVE_INFINITY);
        Arrays.fill(holdHigh, Double.POSITIVE_INFINITY);
    }

    /** Promises that no decision before this day moves a lever, so long as the signals stay in their ranges. */
    void holdUntil(double untilDay) {
        holdUntilDay = untilDay;
    }

    /** Limits the promise to a range of one signal, ends included. */
    void holdWhile(int signal, double low, double high) {
        holdLow[signal] = low;
        holdHigh[signal] = high;
    }
}

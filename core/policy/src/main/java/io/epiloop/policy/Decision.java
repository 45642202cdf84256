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

    private final int startDecision;
    /** The number of this decision, counted from 0 at the policy's first. */
    int number;

    double day;
    double holdUntilDay;

    Decision(Policy policy, int signalCount, double everyDays, int startDecision) {
        this.everyDays = everyDays;
        this.startDecision = startDecision;
        signals = new double[signalCount];
        memory = new double[policy.memorySize()];
        levers = new double[policy.leverCount()];
        holdLow = new double[signalCount];
        holdHigh = new double[signalCount];
    }

    void begin(int decision) {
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

package io.epiloop.engine.internal.loop;

import io.epiloop.expression.Evaluator;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import java.util.Arrays;

/** One replicate's side of one policy: the promise it runs under, and what it has seen since. */
final class Hold {
    private final double[] low;
    private final double[] high;
    /** The number of the first decision that the policy takes: 0, unless it took over during the run. */
    private final int startDecision;

    private double untilDay = Double.NEGATIVE_INFINITY;
    private double[] memory = new double[0];
    private double[] observed = new double[8];
    private int observedSize;
    private int observations;
    private int firstDecision;

    Hold(int signals, int startDecision) {
        this.low = new double[signals];
        this.high = new double[signals];
        this.startDecision = startDecision;
        this.firstDecision = startDecision;
    }

    Hold copy() {
        Hold copy = new Hold(low.length, startDecision);
        System.arraycopy(low, 0, copy.low, 0, low.length);
        System.arraycopy(high, 0, copy.high, 0, high.length);
        copy.untilDay = untilDay;
        copy.memory = memory.clone();
        copy.observed = observed.clone();
        copy.observedSize = observedSize;
        copy.observations = observations;
        copy.firstDecision = firstDecision;
        return copy;
    }

    /** Keeps the observation, and says whether the promise covers it. */
    boolean covers(Evaluator signals, double day) {
        if (observedSize + low.length > observed.length) {
            observed = Arrays.copyOf(observed, 2 * (observedSize + low.length));
        }
        boolean covered = day < untilDay;
        for (int i = 0; i < low.length; i++) {
            double value = signals.get(i);
            observed[observedSize++] = value;
            covered &= value >= low[i] && value <= high[i];
        }
        observations++;
        return covered;
    }

    /** How many observed numbers have yet to be sent. */
    int backlog() {
        return observedSize;
    }

    void report(CaseCounts.Builder request) {
        request.setStartDecision(startDecision).addFirstDecisions(firstDecision).addObservationCounts(observations);
        for (int i = 0; i < observedSize; i++) {
            request.addSignals(observed[i]);
        }
        for (double value : memory) {
            request.addMemory(value);
        }
    }

    /** Takes over the part of a reply that belongs to its i-th replicate. */
    void renew(Decisions reply, int i, int replicates) {
        int memorySize = reply.getMemoryCount() / replicates;
        memory = memory.length == memorySize ? memory : new double[memorySize];
        Arrays.setAll(memory, k -> reply.getMemory(i * memorySize + k));
        untilDay = Double.NEGATIVE_INFINITY;
        if (reply.getHoldUntilDayCount() > 0) {
            Arrays.setAll(low, k -> reply.getHoldLow(i * low.length + k));
            Arrays.setAll(high, k -> reply.getHoldHigh(i * high.length + k));
            untilDay = reply.getHoldUntilDay(i);
        }
        firstDecision += observations;
        observations = 0;
        observedSize = 0;
    }
}

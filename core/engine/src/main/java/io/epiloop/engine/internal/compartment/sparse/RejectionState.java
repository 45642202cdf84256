package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.engine.internal.compartment.MethodMemory;

/** What the rejection method knows of one replicate. It depends on the replicate's history, so a copy must carry it. */
final class RejectionState implements MethodMemory {
    /** The lower and upper bound of each node, as {@link NodeArithmetic} lays them out. */
    final double[] bounds;
    /** The rates' upper bounds. */
    final SumTree ceilings;

    /** The rates and conditions that are evaluated after every event, because their bounds do not settle them. Sorted. */
    int[] watchList = {};
    /** The day on which the bounds on the time run out, or on which the time alone will change a condition. */
    double windowEnd;

    long candidatesInWindow;
    /** By how much the recent rejections outnumber twice the acceptances. */
    int waste;
    /** How many more candidates may come before the method {@code leap} looks for a leap again. */
    long candidatesLeft = Long.MAX_VALUE;

    RejectionState(RateGraph graph) {
        bounds = new double[2 * graph.size()];
        ceilings = new SumTree(graph.firstCondition - graph.firstRate);
    }

    private RejectionState(RejectionState original) {
        bounds = original.bounds.clone();
        ceilings = original.ceilings.copy();
        watchList = original.watchList.clone();
        windowEnd = original.windowEnd;
        candidatesInWindow = original.candidatesInWindow;
        waste = original.waste;
        candidatesLeft = original.candidatesLeft;
    }

    @Override
    public RejectionState copy() {
        return new RejectionState(this);
    }
}

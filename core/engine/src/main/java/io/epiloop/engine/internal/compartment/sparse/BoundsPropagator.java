package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.expression.Expr;
import java.util.Arrays;

/**
 * Keeps each node's bounds around its value. When a slot leaves its interval it gets a new one, and the change spreads to
 * the nodes that read it, as far as their bounds no longer hold.
 */
final class BoundsPropagator {
    /** A rate above this counts as unbounded, which leaves room to add the rates up. */
    static final double LARGEST_RATE = 1e290;
    /** Bounds with slack are renewed once they are this many slacks too wide. */
    private static final double LOOSEST = 2.5;
    /** A part is local if it touches no more nodes than this. */
    private static final int LOCAL = 64;

    /** The rates whose new bounds allow a value that is negative or not finite. */
    final NodeQueue doubtfulRates;
    /** The conditions whose bounds have been renewed. */
    final NodeQueue renewedConditions;
    /** The nodes that are kept bounded. An inactive rate brings no candidates. */
    final boolean[] isActive;

    private final RateGraph graph;
    private final Margins margins;
    private final NodeValues values;
    private final NodeArithmetic arithmetic = new NodeArithmetic();
    private final NodeQueue outdated;
    /** Whether a node is part of a condition and reads the time. Even equal bounds may hide a new moment of change. */
    private final boolean[] alwaysPassesOn;

    private final long[] pinnedAt;
    private long pinning;
    private int pinningReach;

    BoundsPropagator(RateGraph graph, Margins margins, NodeValues values) {
        this.values = values;
        this.graph = graph;
        this.margins = margins;
        outdated = new NodeQueue(graph.depth);
        int[] sameRank = new int[graph.size()];
        doubtfulRates = new NodeQueue(sameRank);
        renewedConditions = new NodeQueue(sameRank);
        isActive = new boolean[graph.size()];
        Arrays.fill(isActive, true);
        pinnedAt = new long[graph.size()];
        alwaysPassesOn = new boolean[graph.size()];
        for (int node = graph.size() - 1; node >= graph.slotCount; node--) {
            boolean servesCondition = node >= graph.firstCondition;
            for (int reader : graph.readers[node]) {
                servesCondition |= alwaysPassesOn[reader];
            }
            alwaysPassesOn[node] = servesCondition && graph.readsTime[node];
        }
    }

    /** Drops what a failure, or the early end of a leap, has left undone. */
    void clear() {
        outdated.clear();
        doubtfulRates.clear();
        renewedConditions.clear();
    }

    /** Bounds every active node afresh, with the time between two days. */
    void boundAll(RejectionState state, double[] slots, double fromDay, double toDay) {
        double[] bounds = state.bounds;
        for (int slot = 0; slot < graph.slotCount; slot++) {
            double width = graph.isRead[slot] ? margins.halfWidth(slot, slots[slot]) : Double.POSITIVE_INFINITY;
            bounds[2 * slot] = slots[slot] - width;
            bounds[2 * slot + 1] = slots[slot] + width;
        }
        bounds[2 * Expr.TIME] = fromDay;
        bounds[2 * Expr.TIME + 1] = toDay;
        for (int node = graph.slotCount; node < graph.size(); node++) {
            if (graph.isTotal(node)) {
                double width = margins.halfWidth(node, values.total(node));
                bounds[2 * node] = values.total(node) - width;
                bounds[2 * node + 1] = values.total(node) + width;
            } else if (isActive[node]) {
                arithmetic.bound(graph.nodes[node], bounds);
                widen(margins.slack[node]);
                bounds[2 * node] = arithmetic.low;
                bounds[2 * node + 1] = arithmetic.high;
            } else {
                bounds[2 * node] = 0;
                bounds[2 * node + 1] = 0;
            }
        }
        state.ceilings.clear();
        for (int node = graph.firstRate; node < graph.size(); node++) {
            if (!isActive[node]) {
                continue;
            }
            if (node >= graph.firstCondition) {
                renewedConditions.add(node);
            } else if (isSound(bounds, node)) {
                state.ceilings.put(node - graph.firstRate, Math.abs(bounds[2 * node + 1]));
            } else {
                doubtfulRates.add(node);
            }
        }
        state.ceilings.addUp();
    }

    /** Whether a rate is sure to be finite and not negative. */
    static boolean isSound(double[] bounds, int rate) {
        return bounds[2 * rate] >= 0 && bounds[2 * rate + 1] <= LARGEST_RATE;
    }

    /** Gives a slot or a total a new interval around its value. */
    void recentre(RejectionState state, int slot, double value) {
        double width = margins.halfWidth(slot, value);
        set(state, slot, value - width, value + width);
    }

    /** Sets a node's bounds. What reads it stays outdated until {@link #propagate}. */
    void set(RejectionState state, int node, double low, double high) {
        double[] bounds = state.bounds;
        if (bounds[2 * node] == low && bounds[2 * node + 1] == high && !alwaysPassesOn[node]) {
            return;
        }
        bounds[2 * node] = low;
        bounds[2 * node + 1] = high;
        if (node < graph.firstRate) {
            for (int reader : graph.readers[node]) {
                if (isActive[reader]) {
                    outdated.add(reader);
                }
            }
        } else if (node >= graph.firstCondition) {
            renewedConditions.add(node);
        } else if (isSound(bounds, node)) {
            // The absolute value turns −0 into 0.
            state.ceilings.set(node - graph.firstRate, Math.abs(high));
        } else {
            doubtfulRates.add(node);
        }
    }

    boolean hasWork() {
        return !outdated.isEmpty();
    }

    void propagate(RejectionState state) {
        double[] bounds = state.bounds;
        for (int node = outdated.poll(); node != NodeQueue.NONE; node = outdated.poll()) {
            arithmetic.bound(graph.nodes[node], bounds);
            double slack = margins.slack[node];
            if (slack == 0 || !stillServes(bounds[2 * node], bounds[2 * node + 1], LOOSEST * slack)) {
                widen(slack);
                set(state, node, arithmetic.low, arithmetic.high);
            }
        }
    }

    private boolean stillServes(double low, double high, double share) {
        double below = arithmetic.low - low;
        double above = high - arithmetic.high;
        return below >= 0
                && above >= 0
                && below <= share * Math.abs(arithmetic.low)
                && above <= share * Math.abs(arithmetic.high);
    }

    private void widen(double slack) {
        if (slack > 0 && Double.isFinite(arithmetic.high - arithmetic.low)) {
            arithmetic.low -= slack * Math.abs(arithmetic.low);
            arithmetic.high += slack * Math.abs(arithmetic.high);
        }
    }

    /**
     * Narrows all that a node is computed from, but for the time, to its value. A node that does not read the time is
     * then a point. A pinned slot gets an interval again when it next changes.
     */
    void pin(RejectionState state, int node, double[] slots) {
        pinUpTo(Integer.MAX_VALUE, state, node, slots);
    }

    /** Pins all but the parts that are computed from much of the model, or that much of it is computed from. */
    void pinLocally(RejectionState state, int node, double[] slots) {
        pinUpTo(LOCAL, state, node, slots);
    }

    private void pinUpTo(int reach, RejectionState state, int node, double[] slots) {
        pinning++;
        pinningReach = reach;
        narrow(state, node, slots);
        propagate(state);
    }

    private void narrow(RejectionState state, int node, double[] slots) {
        if (node == Expr.TIME || pinnedAt[node] == pinning || NodeArithmetic.isPoint(state.bounds, node)) {
            return;
        }
        pinnedAt[node] = pinning;
        if (graph.downstream[node] > pinningReach
                || (graph.upstream[node] > pinningReach && graph.nodes[node].operands().length > LOCAL / 16)) {
            return;
        }
        if (node < graph.slotCount || graph.isTotal(node)) {
            double value = node < graph.slotCount ? slots[node] : values.total(node);
            set(state, node, value, value);
            return;
        }
        for (int operand : graph.nodes[node].operands()) {
            narrow(state, operand, slots);
        }
        arithmetic.bound(graph.nodes[node], state.bounds);
        if (arithmetic.low != state.bounds[2 * node] || arithmetic.high != state.bounds[2 * node + 1]) {
            set(state, node, arithmetic.low, arithmetic.high);
        }
    }
}

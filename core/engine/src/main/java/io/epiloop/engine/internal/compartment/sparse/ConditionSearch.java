package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.expression.Expr;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/** Finds the moment at which the time alone changes one condition, by bisection with interval arithmetic. */
final class ConditionSearch {
    private static final int MOST_RANGES = 5000;

    private final RateGraph graph;
    private final NodeArithmetic arithmetic = new NodeArithmetic();
    /** For each condition that has been searched, its nodes that read the time, in order. */
    private final Map<Integer, int[]> timedParts = new HashMap<>();

    private int rangesLeft;

    ConditionSearch(RateGraph graph) {
        this.graph = graph;
    }

    /**
     * The first moment in (from, to] at which the condition is not {@code truth}, or infinity. Its slots must be pinned.
     * The bounds are left as they were.
     */
    double firstChange(double[] bounds, int condition, double truth, double from, double to) {
        int[] parts = timedParts.computeIfAbsent(condition, this::partsOf);
        double windowStart = bounds[2 * Expr.TIME];
        double windowEnd = bounds[2 * Expr.TIME + 1];
        rangesLeft = MOST_RANGES;
        double change = from < to ? search(bounds, parts, truth, from, to) : Double.POSITIVE_INFINITY;
        mayDiffer(bounds, parts, truth, windowStart, windowEnd);
        return change;
    }

    /** Intervals never settle a condition such as t − t > 0, so after many tries only the end is looked at. */
    private double search(double[] bounds, int[] parts, double truth, double from, double to) {
        double middle = from + (to - from) / 2;
        boolean isInstant = middle <= from || middle >= to;
        if (!mayDiffer(bounds, parts, truth, isInstant || rangesLeft-- <= 0 ? to : from, to)) {
            return Double.POSITIVE_INFINITY;
        }
        if (isInstant) {
            return to;
        }
        double early = search(bounds, parts, truth, from, middle);
        return early <= middle ? early : search(bounds, parts, truth, middle, to);
    }

    /** Whether the latest search ran out of tries, and so may have missed a short spell. */
    boolean gaveUp() {
        return rangesLeft < 0;
    }

    private boolean mayDiffer(double[] bounds, int[] parts, double truth, double from, double to) {
        bounds[2 * Expr.TIME] = from;
        bounds[2 * Expr.TIME + 1] = to;
        for (int node : parts) {
            arithmetic.bound(graph.nodes[node], bounds);
            bounds[2 * node] = arithmetic.low;
            bounds[2 * node + 1] = arithmetic.high;
        }
        return arithmetic.low != truth || arithmetic.high != truth;
    }

    private int[] partsOf(int condition) {
        SortedSet<Integer> parts = new TreeSet<>();
        collect(condition, parts);
        return parts.stream().mapToInt(node -> node).toArray();
    }

    private void collect(int node, SortedSet<Integer> parts) {
        if (node != Expr.TIME && graph.readsTime[node] && parts.add(node)) {
            Arrays.stream(graph.nodes[node].operands()).forEach(operand -> collect(operand, parts));
        }
    }
}

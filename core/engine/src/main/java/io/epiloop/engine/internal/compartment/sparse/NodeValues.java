package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.expression.Expr;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Evaluates single nodes exactly. A costly part, such as a weighted sum over all regions, is cached until one of its slots
 * changes. A cached value is the one that a fresh evaluation would give, so the cache is no part of a replicate's state.
 */
final class NodeValues {
    /** A node that takes more steps than this, with cached operands as one step each, is cached. */
    private static final int COSTLY = 40;
    /** A slot does not report its changes to more cached nodes than this, because that would slow every event. */
    private static final int MOST_TO_INVALIDATE = 8;

    private static final long STALE = -1;

    private final RateGraph graph;
    private final double[] values;
    private final boolean[] isCached;
    /** Whether a cached node hears of no changes, and so is good for one evaluation only. */
    private final boolean[] isFleeting;
    /** For a slot, a total or a cached node, the nearest cached nodes that are computed from it. */
    private final int[][] dependants;

    /** For a slot divided by a constant, the slot; else −1. Sums of prevalences are common, and this spares them the calls. */
    private final int[] dividends;

    private final double[] divisors;
    private final long[] evaluatedAt;
    private long evaluation;
    private long oldestValid = 1;

    NodeValues(RateGraph graph) {
        this.graph = graph;
        values = new double[graph.size()];
        isCached = new boolean[graph.size()];
        evaluatedAt = new long[graph.size()];
        dividends = Arrays.stream(graph.nodes)
                .mapToInt(node -> node.kind() == Node.Kind.QUOTIENT && node.operands()[0] < graph.slotCount
                        ? node.operands()[0]
                        : -1)
                .toArray();
        divisors = Arrays.stream(graph.nodes).mapToDouble(Node::constant).toArray();
        chooseCached();
        int[][] inputs = new int[graph.size()][];
        Arrays.setAll(inputs, node -> isCached[node] ? inputsOf(node).distinct().toArray() : new int[0]);
        dependants = RateGraph.invert(inputs, graph.size());
        BitSet silent = new BitSet();
        silent.set(Expr.TIME);
        for (int node = 0; node < graph.size(); node++) {
            if (isGiven(node) && dependants[node].length > MOST_TO_INVALIDATE) {
                silent.set(node);
                dependants[node] = new int[0];
            }
        }
        isFleeting = new boolean[graph.size()];
        for (int node = graph.slotCount; node < graph.size(); node++) {
            for (int input : inputs[node]) {
                isFleeting[node] |= isFleeting[input] || silent.get(input);
            }
        }
    }

    /** The branches of a long sum are cached too, so that a change in one term leaves the others' branches valid. */
    private void chooseCached() {
        int[] cost = new int[graph.size()];
        for (int node = graph.slotCount; node < graph.firstRate; node++) {
            if (graph.isTotal(node)) {
                continue;
            }
            for (int operand : graph.nodes[node].operands()) {
                cost[node] += 1 + (isCached[operand] ? 0 : cost[operand]);
            }
            isCached[node] = cost[node] > COSTLY && graph.upstream[node] > 4 * COSTLY;
            for (int operand : graph.nodes[node].operands()) {
                isCached[operand] |= isCached[node] && cost[operand] > COSTLY / 8;
            }
        }
    }

    private IntStream inputsOf(int node) {
        return Arrays.stream(graph.nodes[node].operands())
                .flatMap(operand -> isGiven(operand) || isCached[operand] ? IntStream.of(operand) : inputsOf(operand));
    }

    private boolean isGiven(int node) {
        return node < graph.slotCount || graph.isTotal(node);
    }

    boolean cachesAnything() {
        return Arrays.stream(dependants).anyMatch(list -> list.length > 0);
    }

    /** To be called when other slots are to be read, or the slots have changed in unknown ways. */
    void takeUp(double[] slots) {
        oldestValid = evaluation + 1;
        for (int total : graph.totals) {
            values[total] = compute(total, slots);
        }
    }

    double total(int node) {
        return values[node];
    }

    /** Returns the new total. */
    double addToTotal(int node, double change) {
        invalidate(node);
        values[node] += change;
        return values[node];
    }

    void invalidate(int slotOrNode) {
        for (int dependant : dependants[slotOrNode]) {
            if (evaluatedAt[dependant] != STALE) {
                evaluatedAt[dependant] = STALE;
                invalidate(dependant);
            }
        }
    }

    double evaluate(int node, double[] slots, double day) {
        slots[Expr.TIME] = day;
        evaluation++;
        return compute(node, slots);
    }

    private double compute(int node, double[] slots) {
        Node definition = graph.nodes[node];
        for (int operand : definition.operands()) {
            if (operand < graph.slotCount) {
                values[operand] = slots[operand];
            } else if (dividends[operand] >= 0) {
                values[operand] = slots[dividends[operand]] / divisors[operand];
            } else if (!isCached[operand]) {
                values[operand] = graph.isTotal(operand) ? values[operand] : compute(operand, slots);
            } else if (evaluatedAt[operand] < (isFleeting[operand] ? evaluation : oldestValid)) {
                values[operand] = compute(operand, slots);
                evaluatedAt[operand] = evaluation;
            }
        }
        return NodeArithmetic.value(definition, values);
    }
}

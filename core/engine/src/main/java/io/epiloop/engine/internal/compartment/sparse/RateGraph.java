package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A model's rates and conditions as one graph, in which each node knows the nodes that read it. The first nodes are the
 * slots, and each node comes after its operands. The last nodes are the rates and then the conditions; nothing reads those.
 */
final class RateGraph {
    final Node[] nodes;
    /** The nodes whose bounds follow from a node's. A total has an interval of its own, and so is among no slot's readers. */
    final int[][] readers;

    final int[] totals;
    /** For each slot, whether any node is computed from it. */
    final boolean[] isRead;

    final int slotCount;
    final int firstRate;
    final int firstCondition;
    /** The slots besides the time that some node reads. */
    final int[] watchedSlots;

    final boolean[] readsTime;
    /** The length of the longest path from a slot. */
    final int[] depth;
    /** About how many nodes it is computed from. */
    final int[] upstream;
    /** About how many rates and conditions are computed from it. */
    final int[] downstream;

    private final boolean[] isTotal;

    RateGraph(CompiledModel model) {
        nodes = GraphCompiler.compile(model).toArray(Node[]::new);
        slotCount = model.rates.slotCount();
        firstCondition = nodes.length - model.events.conditions().size();
        firstRate = firstCondition - model.size();
        int[][] inputs = Arrays.stream(nodes).map(RateGraph::distinctOperands).toArray(int[][]::new);
        readers = invert(inputs, nodes.length);
        isTotal = new boolean[nodes.length];
        for (int node = 0; node < nodes.length; node++) {
            isTotal[node] = nodes[node].kind() == Node.Kind.TOTAL;
        }
        totals = IntStream.range(0, nodes.length).filter(this::isTotal).toArray();
        isRead = new boolean[slotCount];
        for (Node node : nodes) {
            for (int operand : node.operands()) {
                if (operand < slotCount) {
                    isRead[operand] = true;
                }
            }
        }
        watchedSlots = IntStream.range(0, slotCount)
                .filter(slot -> slot != Expr.TIME && isRead[slot])
                .toArray();
        readsTime = new boolean[nodes.length];
        depth = new int[nodes.length];
        upstream = new int[nodes.length];
        downstream = new int[nodes.length];
        readsTime[Expr.TIME] = true;
        for (int node = slotCount; node < nodes.length; node++) {
            for (int input : inputs[node]) {
                readsTime[node] |= readsTime[input];
                depth[node] = Math.max(depth[node], depth[input] + 1);
                upstream[node] = Math.min(nodes.length, upstream[node] + upstream[input] + 1);
            }
        }
        Arrays.fill(downstream, firstRate, nodes.length, 1);
        for (int node = firstRate - 1; node >= 0; node--) {
            for (int reader : readers[node]) {
                downstream[node] = Math.min(nodes.length - firstRate, downstream[node] + downstream[reader]);
            }
        }
    }

    int size() {
        return nodes.length;
    }

    boolean isTotal(int node) {
        return isTotal[node];
    }

    private static int[] distinctOperands(Node node) {
        int[] sorted =
                node.kind() == Node.Kind.TOTAL ? new int[0] : node.operands().clone();
        Arrays.sort(sorted);
        int count = 0;
        for (int operand : sorted) {
            if (count == 0 || sorted[count - 1] != operand) {
                sorted[count++] = operand;
            }
        }
        return Arrays.copyOf(sorted, count);
    }

    /** For each number below the size, the rows that list it. */
    static int[][] invert(int[][] lists, int size) {
        int[] counts = new int[size];
        for (int[] list : lists) {
            for (int entry : list) {
                counts[entry]++;
            }
        }
        int[] none = {};
        int[][] inverse = new int[size][];
        Arrays.setAll(inverse, i -> counts[i] == 0 ? none : new int[counts[i]]);
        for (int row = lists.length - 1; row >= 0; row--) {
            for (int entry : lists[row]) {
                inverse[entry][--counts[entry]] = row;
            }
        }
        return inverse;
    }
}

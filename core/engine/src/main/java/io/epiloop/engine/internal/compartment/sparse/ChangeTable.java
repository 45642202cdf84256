package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.engine.internal.compartment.CompiledModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What each transition adds to slots or to totals, in flat arrays. */
final class ChangeTable {
    /** The entries that each transition has at least in {@link #ofSlots}. */
    static final int FEWEST = 3;

    private record Change(int target, double delta) {}

    private final int[] firsts;
    private final int[] targets;
    private final double[] deltas;

    private ChangeTable(List<List<Change>> byTransition) {
        firsts = new int[byTransition.size() + 1];
        for (int j = 0; j < byTransition.size(); j++) {
            firsts[j + 1] = firsts[j] + byTransition.get(j).size();
        }
        List<Change> all = byTransition.stream().flatMap(List::stream).toList();
        targets = all.stream().mapToInt(Change::target).toArray();
        deltas = all.stream().mapToDouble(Change::delta).toArray();
    }

    /** It is padded with changes by 0, so that a usual transition, with or without a counter, takes the same branches. */
    static ChangeTable ofSlots(CompiledModel model) {
        List<List<Change>> byTransition = new ArrayList<>();
        for (int j = 0; j < model.size(); j++) {
            List<Change> changes = new ArrayList<>();
            for (int i = 0; i < model.changed[j].length; i++) {
                changes.add(new Change(model.changed[j][i], model.deltas[j][i]));
            }
            while (changes.size() < FEWEST) {
                changes.add(new Change(
                        changes.isEmpty() ? model.stateSlots[0] : changes.get(0).target(), 0));
            }
            byTransition.add(changes);
        }
        return new ChangeTable(byTransition);
    }

    static ChangeTable ofTotals(CompiledModel model, RateGraph graph) {
        List<Map<Integer, Double>> net = IntStream.range(0, graph.totals.length == 0 ? 0 : model.size())
                .<Map<Integer, Double>>mapToObj(j -> new TreeMap<>())
                .toList();
        int[][] changers = RateGraph.invert(model.changed, graph.slotCount);
        for (int total : graph.totals) {
            Node node = graph.nodes[total];
            for (int term = 0; term < node.operands().length; term++) {
                int slot = node.operands()[term];
                for (int j : changers[slot]) {
                    for (int i = 0; i < model.changed[j].length; i++) {
                        if (model.changed[j][i] == slot) {
                            net.get(j).merge(total, node.weights()[term] * model.deltas[j][i], Double::sum);
                        }
                    }
                }
            }
        }
        return new ChangeTable(net.stream()
                .map(each -> each.entrySet().stream()
                        .filter(entry -> entry.getValue() != 0)
                        .map(entry -> new Change(entry.getKey(), entry.getValue()))
                        .toList())
                .toList());
    }

    /** A transition's entries run from its first up to that of the next. */
    int first(int transition) {
        return firsts[transition];
    }

    int target(int entry) {
        return targets[entry];
    }

    double delta(int entry) {
        return deltas[entry];
    }
}

package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompiledModel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.stream.Stream;

/**
 * Raises the flows through empty compartments from zero, until each passes on what comes in. Only a compartment whose inflow has
 * risen is looked at again, so a chain costs as much as its length. Passes over the whole model would cost its square.
 */
final class EmptyChains {
    /** A ring settles only in the limit. */
    private static final int MOST_VISITS_EACH = 2000;

    private static final double LEAST_RISE = 1e-15;

    private final CompiledModel model;

    /** By slot, the transitions that drain it. */
    private final int[][] drains;

    private final double[] demand;
    private final double[] inflow;
    private final boolean[] isWaiting;
    private final Queue<Integer> waiting = new ArrayDeque<>();

    EmptyChains(CompiledModel model) {
        this.model = model;
        demand = new double[model.rates.slotCount()];
        inflow = new double[demand.length];
        isWaiting = new boolean[demand.length];
        List<List<Integer>> bySlot = Stream.<List<Integer>>generate(ArrayList::new)
                .limit(demand.length)
                .toList();
        for (int j = 0; j < model.size(); j++) {
            for (int i = 0; i < model.changed[j].length; i++) {
                if (model.deltas[j][i] < 0) {
                    bySlot.get(model.changed[j][i]).add(j);
                }
            }
        }
        drains = bySlot.stream()
                .map(each -> each.stream().mapToInt(j -> j).toArray())
                .toArray(int[][]::new);
    }

    /** Sets each flow to as much of what is wanted as its empty sources can pass on. */
    void raise(FlowChanges changes, double[] slots, double[] wanted, double[] flows) {
        changes.addUpOutflow(wanted, demand);
        Arrays.fill(inflow, 0);
        Arrays.fill(flows, 0);
        for (int j = 0; j < flows.length; j++) {
            raise(j, slots, wanted, flows);
        }
        for (long visits = (long) MOST_VISITS_EACH * slots.length; !waiting.isEmpty(); visits--) {
            int slot = waiting.remove();
            isWaiting[slot] = false;
            for (int i = 0; i < drains[slot].length && visits > 0; i++) {
                raise(drains[slot][i], slots, wanted, flows);
            }
        }
    }

    private void raise(int transition, double[] slots, double[] wanted, double[] flows) {
        int[] changed = model.changed[transition];
        double[] deltas = model.deltas[transition];
        double share = 1;
        for (int i = 0; i < changed.length; i++) {
            if (deltas[i] < 0 && slots[changed[i]] <= 0) {
                share = Math.min(share, inflow[changed[i]] / demand[changed[i]]);
            }
        }
        double rise = wanted[transition] * share - flows[transition];
        if (!(rise > LEAST_RISE * flows[transition])) {
            return;
        }
        flows[transition] += rise;
        for (int i = 0; i < changed.length; i++) {
            int slot = changed[i];
            if (deltas[i] > 0) {
                inflow[slot] += deltas[i] * rise;
                if (slots[slot] <= 0 && !isWaiting[slot]) {
                    isWaiting[slot] = true;
                    waiting.add(slot);
                }
            }
        }
    }
}

package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompiledModel;
import java.util.Arrays;
import java.util.function.DoublePredicate;

/** What each transition does to each slot, as a sparse matrix. Every sum runs in the order of the transitions. */
final class FlowChanges {
    /** Flows that differ by less than this share are in balance. */
    static final double ROUNDING = 1e-12;

    /** Some of the matrix's entries, in the order of their transitions. */
    private static final class Entries {
        final int[] transitions;
        final int[] slots;
        final double[] deltas;

        Entries(CompiledModel model, DoublePredicate isKept) {
            int size = (int) Arrays.stream(model.deltas)
                    .flatMapToDouble(Arrays::stream)
                    .filter(isKept)
                    .count();
            transitions = new int[size];
            slots = new int[size];
            deltas = new double[size];
            int entry = 0;
            for (int j = 0; j < model.size(); j++) {
                for (int i = 0; i < model.changed[j].length; i++) {
                    if (isKept.test(model.deltas[j][i])) {
                        transitions[entry] = j;
                        slots[entry] = model.changed[j][i];
                        deltas[entry++] = model.deltas[j][i];
                    }
                }
            }
        }
    }

    private final Entries all;
    private final Entries drains;

    FlowChanges(CompiledModel model) {
        all = new Entries(model, delta -> true);
        drains = new Entries(model, delta -> delta < 0);
    }

    /** Adds what flows in so many days to the counts, of which the first is that of {@code firstSlot}. */
    void apply(double[] flows, double days, double[] counts, int firstSlot) {
        for (int entry = 0; entry < all.slots.length; entry++) {
            counts[all.slots[entry] - firstSlot] += flows[all.transitions[entry]] * days * all.deltas[entry];
        }
    }

    /** Both are by slot. */
    void addUp(double[] flows, double[] inflow, double[] outflow) {
        Arrays.fill(inflow, 0);
        Arrays.fill(outflow, 0);
        for (int entry = 0; entry < all.slots.length; entry++) {
            double flow = all.deltas[entry] * flows[all.transitions[entry]];
            (flow > 0 ? inflow : outflow)[all.slots[entry]] += Math.abs(flow);
        }
    }

    /** For flows that are not negative. */
    void addUpOutflow(double[] flows, double[] outflow) {
        Arrays.fill(outflow, 0);
        for (int entry = 0; entry < drains.slots.length; entry++) {
            outflow[drains.slots[entry]] -= drains.deltas[entry] * flows[drains.transitions[entry]];
        }
    }

    /** Scales each flow by the least share among the slots that it drains, and says whether any changed by more than rounding. */
    boolean holdBack(double[] flows, double[] shares) {
        boolean any = false;
        for (int entry = 0; entry < drains.slots.length; ) {
            int transition = drains.transitions[entry];
            double share = 1;
            for (; entry < drains.slots.length && drains.transitions[entry] == transition; entry++) {
                share = Math.min(share, shares[drains.slots[entry]]);
            }
            if (flows[transition] > 0) {
                flows[transition] *= share;
                any |= share < 1 - ROUNDING;
            }
        }
        return any;
    }
}

package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.engine.internal.compartment.CompiledModel;

/**
 * What each transition adds to the slots, in flat arrays. Each has at least three entries, padded with changes by 0, so
 * that firing a usual one, with or without a counter, takes no branch that depends on which it is.
 */
final class ChangeTable {
    static final int FEWEST = 3;

    private final int[] firsts;
    private final int[] slots;
    private final double[] deltas;

    ChangeTable(CompiledModel model) {
        firsts = new int[model.size() + 1];
        for (int j = 0; j < model.size(); j++) {
            firsts[j + 1] = firsts[j] + Math.max(FEWEST, model.changed[j].length);
        }
        slots = new int[firsts[model.size()]];
        deltas = new double[slots.length];
        for (int j = 0; j < model.size(); j++) {
            int[] changed = model.changed[j];
            for (int i = 0; i < firsts[j + 1] - firsts[j]; i++) {
                boolean isPadding = i >= changed.length;
                slots[firsts[j] + i] = changed.length == 0 ? model.stateSlots[0] : changed[isPadding ? 0 : i];
                deltas[firsts[j] + i] = isPadding ? 0 : model.deltas[j][i];
            }
        }
    }

    /** A transition's entries run from its first up to that of the next. */
    int first(int transition) {
        return firsts[transition];
    }

    int slot(int entry) {
        return slots[entry];
    }

    double delta(int entry) {
        return deltas[entry];
    }
}

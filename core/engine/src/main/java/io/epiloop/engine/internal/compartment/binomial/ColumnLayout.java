package io.epiloop.engine.internal.compartment.binomial;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Hands out the columns of one array of cells, and remembers which hold a replicate's slots and which a constant. */
final class ColumnLayout {
    static final int NONE = -1;

    private final int capacity;
    private final int[] bySlot;
    private final Map<Double, Integer> byConstant = new HashMap<>();
    private int end;

    /** Each column has room for {@code capacity} replicates. */
    ColumnLayout(int capacity, int slots) {
        this.capacity = capacity;
        this.bySlot = new int[slots];
        Arrays.fill(bySlot, NONE);
    }

    int add() {
        end = Math.addExact(end, capacity);
        return end - capacity;
    }

    int ofSlot(int slot) {
        bySlot[slot] = bySlot[slot] == NONE ? add() : bySlot[slot];
        return bySlot[slot];
    }

    int ofConstant(double value) {
        return byConstant.computeIfAbsent(value, key -> add());
    }

    boolean has(int slot) {
        return bySlot[slot] != NONE;
    }

    /** With the constants in place. */
    double[] newCells() {
        double[] cells = new double[end];
        byConstant.forEach((value, column) -> Arrays.fill(cells, column, column + capacity, value));
        return cells;
    }
}

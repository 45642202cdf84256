package io.epiloop.engine.internal.compartment.binomial;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Hands out the columns of one array of cells, and remembers which hold a replicate's slots and which a constant. */
final class ColumnLayout {
    static final int NONE = -1;

    /** Long columns that lay a power of two apart would all compete for the same places in the cache. */
    private static final int PADDED_FROM = 128;

    private static final int CACHE_LINE = 8;

    private final int capacity;
    private final int[] bySlot;
    private final Map<Double, Integer> byConstant = new HashMap<>();
    private int end;
    private int nextCell;
    private int endOfCells;

    /** Each column has room for {@code capacity} replicates. */
    ColumnLayout(int capacity, int slots) {
        this.capacity = capacity;
        this.bySlot = new int[slots];
        Arrays.fill(bySlot, NONE);
    }

    int add() {
        int column = end;
        end = Math.addExact(end, capacity < PADDED_FROM ? capacity : capacity + CACHE_LINE);
        return column;
    }

    /** Room for one value. Such cells share columns. */
    int addCell() {
        if (nextCell == endOfCells) {
            nextCell = add();
            endOfCells = nextCell + capacity;
        }
        return nextCell++;
    }

    int capacity() {
        return capacity;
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

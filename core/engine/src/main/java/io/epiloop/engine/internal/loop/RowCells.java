package io.epiloop.engine.internal.loop;

/** Rows that are recorded together: for each, the replicate's position, the row, and a place at which its values are found. */
@SuppressWarnings("ArrayRecordComponent")
public record RowCells(int[] positions, int[] rows, int[] places) {
    public RowCells(int capacity) {
        this(new int[capacity], new int[capacity], new int[capacity]);
    }
}

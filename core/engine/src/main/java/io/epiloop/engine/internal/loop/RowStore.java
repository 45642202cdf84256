package io.epiloop.engine.internal.loop;

/** The memory behind a {@link RowBuffer}. Every value comes back with the bits that it went in with. */
sealed interface RowStore permits ColumnRowStore, TiledRowStore {
    /** With more columns than this, a row no longer fits the cache if each column has a line of its own. */
    int MOST_PLAIN_COLUMNS = 64;

    static RowStore of(int columns, int replicates, int rows) {
        return columns <= MOST_PLAIN_COLUMNS
                ? new ColumnRowStore(columns, replicates, rows)
                : new TiledRowStore(columns, replicates, rows);
    }

    /** The values are those of all columns. */
    void setRow(int position, int row, double[] values);

    void set(int column, int row, int position, double value);

    /** As {@link RowBuffer#record(RowCells, int, double[], int[])}. */
    default void setRows(RowCells cells, int count, double[] source, int[] offsets) {
        for (int i = 0; i < count; i++) {
            for (int column = 0; column < offsets.length; column++) {
                set(column, cells.rows()[i], cells.positions()[i], source[offsets[column] + cells.places()[i]]);
            }
        }
    }

    double get(int column, int row, int position);

    /** Copies one replicate's rows to the start of an array. */
    void along(int column, int position, double[] into);

    /** Fills an array with one row of the replicates from a position on. */
    void across(int column, int row, int position, double[] into);
}

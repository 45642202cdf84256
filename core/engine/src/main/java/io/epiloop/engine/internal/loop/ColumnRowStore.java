package io.epiloop.engine.internal.loop;

/**
 * Keeps doubles by column, then by runs of eight rows, then by replicate. A replicate fills a cache line before it takes another, and
 * the summary of a row reads its lines in order.
 */
final class ColumnRowStore implements RowStore {
    private static final int RUN_BITS = 3;
    private static final int RUN = 1 << RUN_BITS;

    private final int rows;
    private final int runLength;
    private final int columnLength;
    private final double[] values;

    ColumnRowStore(int columns, int replicates, int rows) {
        this.rows = rows;
        // An odd number of lines keeps one replicate's runs from competing for one set of the cache.
        this.runLength = RUN * (replicates | 1);
        this.columnLength = Math.multiplyExact((rows + RUN - 1) / RUN, runLength);
        this.values = new double[Math.multiplyExact(columnLength, columns)];
    }

    @Override
    public void setRow(int position, int row, double[] ofColumns) {
        int at = index(0, row, position);
        for (double value : ofColumns) {
            values[at] = value;
            at += columnLength;
        }
    }

    @Override
    public void set(int column, int row, int position, double value) {
        values[index(column, row, position)] = value;
    }

    @Override
    public void setRows(RowCells cells, int count, double[] source, int[] offsets) {
        int[] ofRows = cells.rows();
        int[] positions = cells.positions();
        int[] places = cells.places();
        for (int i = 0; i < count; i++) {
            int at = index(0, ofRows[i], positions[i]);
            int place = places[i];
            for (int offset : offsets) {
                values[at] = source[offset + place];
                at += columnLength;
            }
        }
    }

    @Override
    public double get(int column, int row, int position) {
        return values[index(column, row, position)];
    }

    @Override
    public void along(int column, int position, double[] into) {
        for (int row = 0; row < rows; row += RUN) {
            System.arraycopy(values, index(column, row, position), into, row, Math.min(RUN, rows - row));
        }
    }

    @Override
    public void across(int column, int row, int position, double[] into) {
        int first = index(column, row, position);
        for (int i = 0; i < into.length; i++) {
            into[i] = values[first + RUN * i];
        }
    }

    private int index(int column, int row, int position) {
        return column * columnLength + (row >> RUN_BITS) * runLength + position * RUN + (row & (RUN - 1));
    }
}

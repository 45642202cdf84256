package io.epiloop.engine.internal.loop;

/** Keeps doubles by column, then replicate, then row: a replicate writes in order, and one series stays in cache for its summary. */
final class ColumnRowStore implements RowStore {
    private final int replicates;
    private final int rows;
    private final double[] values;

    ColumnRowStore(int columns, int replicates, int rows) {
        this.replicates = replicates;
        this.rows = rows;
        this.values = new double[Math.multiplyExact(Math.multiplyExact(rows, columns), replicates)];
    }

    @Override
    public void setRow(int position, int row, double[] ofColumns) {
        int at = start(0, position) + row;
        for (double value : ofColumns) {
            values[at] = value;
            at += replicates * rows;
        }
    }

    @Override
    public void set(int column, int row, int position, double value) {
        values[start(column, position) + row] = value;
    }

    @Override
    public double get(int column, int row, int position) {
        return values[start(column, position) + row];
    }

    @Override
    public void along(int column, int position, double[] into) {
        System.arraycopy(values, start(column, position), into, 0, rows);
    }

    @Override
    public void across(int column, int row, int position, double[] into) {
        for (int i = 0, at = start(column, position) + row; i < into.length; i++, at += rows) {
            into[i] = values[at];
        }
    }

    private int start(int column, int position) {
        return (column * replicates + position) * rows;
    }
}

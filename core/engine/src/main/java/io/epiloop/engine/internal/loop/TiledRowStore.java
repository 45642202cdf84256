package io.epiloop.engine.internal.loop;

/**
 * Keeps many columns in tiles of 16, each by replicate, then row, then column. A row of a tile is one cache line, so writing a row
 * and reading neighbouring trajectories both use whole lines.
 *
 * <p>The upper and lower 32 bits of each double are kept apart. The lower ones are 0 for whole numbers below 2²¹ and for levels
 * such as 0.75, and a tile has no room for them until it meets another value. Counts therefore take half the memory.
 */
final class TiledRowStore implements RowStore {
    private static final int WIDTH = 16;

    private final int rows;
    private final int tileSize;
    private final int[] upper;
    /** By tile. An entry is null while all its bits are 0. */
    private final int[][] lower;

    TiledRowStore(int columns, int replicates, int rows) {
        int tiles = (columns + WIDTH - 1) / WIDTH;
        this.rows = rows;
        this.tileSize = Math.multiplyExact(WIDTH * rows, replicates);
        this.upper = new int[Math.multiplyExact(tiles, tileSize)];
        this.lower = new int[tiles][];
    }

    @Override
    public void setRow(int position, int row, double[] values) {
        int line = inTile(0, row, position);
        for (int tile = 0; tile < lower.length; tile++) {
            int first = tile * WIDTH;
            int width = Math.min(WIDTH, values.length - first);
            int at = tile * tileSize + line;
            int lowerBits = 0;
            for (int i = 0; i < width; i++) {
                long bits = Double.doubleToRawLongBits(values[first + i]);
                upper[at + i] = (int) (bits >>> Integer.SIZE);
                lowerBits |= (int) bits;
            }
            if (lowerBits != 0 || lower[tile] != null) {
                int[] own = lowerOf(tile);
                for (int i = 0; i < width; i++) {
                    own[line + i] = (int) Double.doubleToRawLongBits(values[first + i]);
                }
            }
        }
    }

    @Override
    public void set(int column, int row, int position, double value) {
        int tile = column / WIDTH;
        int at = inTile(column, row, position);
        long bits = Double.doubleToRawLongBits(value);
        upper[tile * tileSize + at] = (int) (bits >>> Integer.SIZE);
        if ((int) bits != 0 || lower[tile] != null) {
            lowerOf(tile)[at] = (int) bits;
        }
    }

    @Override
    public double get(int column, int row, int position) {
        int tile = column / WIDTH;
        int at = inTile(column, row, position);
        return joined(upper[tile * tileSize + at], lower[tile] == null ? 0 : lower[tile][at]);
    }

    @Override
    public void along(int column, int position, double[] into) {
        read(column / WIDTH, inTile(column, 0, position), WIDTH, into, rows);
    }

    @Override
    public void across(int column, int row, int position, double[] into) {
        read(column / WIDTH, inTile(column, row, position), WIDTH * rows, into, into.length);
    }

    private void read(int tile, int first, int stride, double[] into, int length) {
        int[] own = lower[tile];
        int start = tile * tileSize;
        for (int i = 0, at = first; i < length; i++, at += stride) {
            into[i] = joined(upper[start + at], own == null ? 0 : own[at]);
        }
    }

    private int[] lowerOf(int tile) {
        if (lower[tile] == null) {
            lower[tile] = new int[tileSize];
        }
        return lower[tile];
    }

    private int inTile(int column, int row, int position) {
        return (position * rows + row) * WIDTH + column % WIDTH;
    }

    private static double joined(int upperBits, int lowerBits) {
        return Double.longBitsToDouble((long) upperBits << Integer.SIZE | Integer.toUnsignedLong(lowerBits));
    }
}

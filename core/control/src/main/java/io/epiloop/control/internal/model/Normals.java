package io.epiloop.control.internal.model;

import java.util.Random;

/**
 * Standard normal numbers, as windows into one fixed table. Copying a window is many times faster than drawing it, and
 * equal seeds give equal windows, so two plans meet the same chance.
 */
public final class Normals {
    private static final int SIZE = 1 << 16;

    /** The algorithms of {@link Random} are part of its specification, so every JVM makes the same table. */
    private static final double[] TABLE = table();

    private final Random starts;

    public Normals(long seed) {
        starts = new Random(seed * 0x9E3779B97F4A7C15L);
    }

    /** Its mean is exactly 0, because any bias would add up over the steps of a course. It wraps round at its end. */
    private static double[] table() {
        Random random = new Random(1);
        double[] table = new double[SIZE + ColumnProgram.WIDTH];
        double sum = 0;
        for (int i = 0; i < SIZE; i++) {
            table[i] = random.nextGaussian();
            sum += table[i];
        }
        for (int i = 0; i < table.length; i++) {
            table[i] = i < SIZE ? table[i] - sum / SIZE : table[i - SIZE];
        }
        return table;
    }

    /** For {@link ColumnProgram#WIDTH} lanes at most. */
    public void fill(double[] column, int lanes) {
        System.arraycopy(TABLE, starts.nextInt(SIZE), column, 0, lanes);
    }
}

package io.epiloop.table.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * An array in coordinate form. A position counts the cells with the last index changing fastest.
 *
 * @param size the number of cells, those that are not listed included
 * @param positions of the listed cells, rising; every other cell is 0
 */
public record SparseArray(long size, long[] positions, double[] values) {
    public static SparseArray of(long size, Map<Long, Double> cells) {
        long[] positions =
                cells.keySet().stream().mapToLong(Long::longValue).sorted().toArray();
        return new SparseArray(
                size,
                positions,
                Arrays.stream(positions)
                        .mapToDouble(position -> cells.getOrDefault(position, 0.0))
                        .toArray());
    }

    /** A zero with a minus sign is listed, so that {@link #dense} gives the same bits back. */
    public static SparseArray of(double[] dense) {
        int[] listed = IntStream.range(0, dense.length)
                .filter(i -> Double.doubleToRawLongBits(dense[i]) != 0)
                .toArray();
        return new SparseArray(
                dense.length,
                Arrays.stream(listed).asLongStream().toArray(),
                Arrays.stream(listed).mapToDouble(i -> dense[i]).toArray());
    }

    public double get(long position) {
        int found = Arrays.binarySearch(positions, position);
        return found < 0 ? 0 : values[found];
    }

    public double[] dense() {
        double[] dense = new double[Math.toIntExact(size)];
        for (int i = 0; i < positions.length; i++) {
            dense[(int) positions[i]] = values[i];
        }
        return dense;
    }
}

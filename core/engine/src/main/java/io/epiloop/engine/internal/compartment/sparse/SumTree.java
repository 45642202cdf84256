package io.epiloop.engine.internal.compartment.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Weights laid end to end, with a search for the one that covers a point. Both a search and a change take a time
 * logarithmic in their number. Sums are always recomputed from their parts, so no rounding error builds up.
 *
 * <p>Each inner node has four children, and keeps the running sums 0, a, a + b, a + b + c and a + b + c + d. It keeps
 * their bits, which have the same order as the numbers, because comparing those takes no branch.
 */
final class SumTree {
    private static final int STRIDE = 5;

    /** How many nodes each level has, from the root down. The last level is that of the weights. */
    private final int[] widths;
    /** Where each level of inner nodes starts among the sums. */
    private final int[] starts;

    private final double[] weights;
    private final long[] sums;
    private double remainder;

    SumTree(int size) {
        int levels = 1;
        while (1L << (2 * levels) < size) {
            levels++;
        }
        int depth = levels;
        widths = IntStream.rangeClosed(0, depth)
                .map(level -> ((Math.max(1, size) - 1) >> (2 * (depth - level))) + 1)
                .toArray();
        starts = new int[depth + 1];
        for (int level = 0; level < depth; level++) {
            // Nodes come in fours, and the spare ones stay zero.
            starts[level + 1] = starts[level] + STRIDE * ((widths[level] + 3) & ~3);
        }
        weights = new double[4 * widths[depth - 1]];
        sums = new long[starts[depth]];
    }

    private SumTree(SumTree original) {
        widths = original.widths;
        starts = original.starts;
        weights = original.weights.clone();
        sums = original.sums.clone();
    }

    SumTree copy() {
        return new SumTree(this);
    }

    double total() {
        return Double.longBitsToDouble(sums[4]);
    }

    /** The weight must not be negative. */
    void set(int index, double weight) {
        if (weights[index] != weight) {
            weights[index] = weight;
            int node = index >> 2;
            addWeights(node);
            for (int level = widths.length - 3; level >= 0; level--) {
                node >>= 2;
                addChildren(level, node);
            }
        }
    }

    /** Sets a weight, and leaves the sums to a later {@link #addUp}. */
    void put(int index, double weight) {
        weights[index] = weight;
    }

    void clear() {
        Arrays.fill(weights, 0);
    }

    void addUp() {
        for (int node = 0; node < widths[widths.length - 2]; node++) {
            addWeights(node);
        }
        for (int level = widths.length - 3; level >= 0; level--) {
            for (int node = 0; node < widths[level]; node++) {
                addChildren(level, node);
            }
        }
    }

    private void addWeights(int node) {
        int child = 4 * node;
        store(
                starts[widths.length - 2] + STRIDE * node,
                weights[child],
                weights[child + 1],
                weights[child + 2],
                weights[child + 3]);
    }

    private void addChildren(int level, int node) {
        int total = starts[level + 1] + 4 * STRIDE * node + 4;
        store(
                starts[level] + STRIDE * node,
                Double.longBitsToDouble(sums[total]),
                Double.longBitsToDouble(sums[total + STRIDE]),
                Double.longBitsToDouble(sums[total + 2 * STRIDE]),
                Double.longBitsToDouble(sums[total + 3 * STRIDE]));
    }

    private void store(int at, double a, double b, double c, double d) {
        sums[at + 1] = Double.doubleToRawLongBits(a);
        sums[at + 2] = Double.doubleToRawLongBits(a + b);
        sums[at + 3] = Double.doubleToRawLongBits(a + b + c);
        sums[at + 4] = Double.doubleToRawLongBits(a + b + c + d);
    }

    /** The index whose weight covers a point from 0 up to the total. Rounding may give one whose weight ends just before. */
    int find(double point) {
        double left = point;
        int node = 0;
        for (int level = 1; level < widths.length; level++) {
            int at = starts[level - 1] + STRIDE * node;
            long bits = Double.doubleToRawLongBits(left);
            int child = 3
                    - (int) (((bits - sums[at + 1]) >>> 63)
                            + ((bits - sums[at + 2]) >>> 63)
                            + ((bits - sums[at + 3]) >>> 63));
            left -= Double.longBitsToDouble(sums[at + child]);
            node = Math.min(4 * node + child, widths[level] - 1);
        }
        remainder = left;
        return node;
    }

    /** How far into its weight the point of the latest {@link #find} lay. */
    double remainder() {
        return remainder;
    }
}

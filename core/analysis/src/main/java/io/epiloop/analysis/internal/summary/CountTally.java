package io.epiloop.analysis.internal.summary;

import io.epiloop.analysis.Span;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Summarises several blocks of small whole numbers at once, by tallying them. It gives the bits that sorting each block and merging
 * them along the tree would give. A tally keeps its working arrays from one sample to the next, and belongs to one thread.
 */
public final class CountTally {
    /** Beyond this, going through the possible values costs more than sorting, and they would seldom all be kept. */
    private static final int WIDEST_RANGE = 2 * Span.BLOCK;

    /** Both are all zero between calls. */
    private final int[] ofBlock = new int[WIDEST_RANGE];

    private final int[] ofAll = new int[WIDEST_RANGE];
    private int[] keys = new int[0];

    /**
     * For a node of the tree above its blocks. Null unless the values are whole and close together, and few enough differ for the node
     * to keep them all.
     */
    public @Nullable QuantileSummary summarise(double[] sample) {
        keys = keys.length == sample.length ? keys : new int[sample.length];
        int least = Integer.MAX_VALUE;
        int most = Integer.MIN_VALUE;
        for (int i = 0; i < sample.length; i++) {
            int key = (int) sample[i];
            if (key != sample[i]) {
                return null;
            }
            keys[i] = key;
            least = Math.min(least, key);
            most = Math.max(most, key);
        }
        if ((long) most - least >= WIDEST_RANGE) {
            return null;
        }
        int range = most - least + 1;
        int blocks = sample.length / Span.BLOCK;
        double[] sums = new double[blocks];
        double[] squares = new double[blocks];
        for (int block = 0; block < blocks; block++) {
            sums[block] = tally(block * Span.BLOCK, least);
            squares[block] = squaredDeviations(least, range, sums[block] / Span.BLOCK);
        }
        for (int half = 1; half < blocks; half *= 2) {
            for (int left = 0; left < blocks; left += 2 * half) {
                int count = half * Span.BLOCK;
                double gap = sums[left] / count - sums[left + half] / count;
                squares[left] = QuantileSummary.joinedSquares(squares[left], squares[left + half], gap, count, count);
                sums[left] += sums[left + half];
            }
        }
        QuantileSummary all = distinct(least, range, sample.length);
        return all.values.length <= Span.BLOCK ? all.withMoments(sums[0], squares[0]) : null;
    }

    /** Returns the block's sum. */
    private double tally(int from, int least) {
        long sum = 0;
        for (int i = from; i < from + Span.BLOCK; i++) {
            ofBlock[keys[i] - least]++;
            sum += keys[i];
        }
        return (double) sum;
    }

    /** Adds the block to the whole, too. A value that does not occur adds exactly 0. */
    private double squaredDeviations(int least, int range, double mean) {
        double squares = 0;
        double value = least;
        for (int i = 0; i < range; i++, value++) {
            squares += (value - mean) * (value - mean) * ofBlock[i];
            ofAll[i] += ofBlock[i];
        }
        Arrays.fill(ofBlock, 0, range, 0);
        return squares;
    }

    private QuantileSummary distinct(int least, int range, int count) {
        double[] values = new double[range];
        int[] weights = new int[range];
        int size = 0;
        for (int i = 0; i < range; i++) {
            values[size] = least + i;
            weights[size] = ofAll[i];
            // Adds 1 if the count is positive, without a branch.
            size += -ofAll[i] >>> 31;
        }
        Arrays.fill(ofAll, 0, range, 0);
        return new QuantileSummary(values, weights, size, count);
    }
}

package io.epiloop.analysis.internal.summary;

import java.util.Arrays;

/**
 * Turns samples into exact summaries. Whole numbers are sorted by counting or by radix, in linear time. A sorter keeps its
 * working arrays from one sample to the next, and belongs to one thread.
 */
public final class SampleSorter {
    /** Below this, clearing a radix sort's buckets costs more than comparing. */
    private static final int FEWEST_FOR_RADIX = 24;

    private static final int MOST_DIGIT_BITS = 8;

    /** Counting pays while there are no more possible values than this for each replicate. */
    private static final int COUNTS_PER_REPLICATE = 4;

    private double[] values = new double[0];
    private int[] weights = new int[0];
    private int[] keys = new int[0];
    private int[] spare = new int[0];
    /** All zero between calls. */
    private int[] counts = new int[0];

    public QuantileSummary summarise(double[] sample) {
        int n = sample.length;
        if (keys.length != n) {
            values = new double[n];
            weights = new int[n];
            keys = new int[n];
            spare = new int[n];
        }
        int size = sortWhole(sample);
        if (size == 0) {
            for (int i = 0; i < n; i++) {
                // Adding 0 turns −0 into 0, which would otherwise sort as a value of its own.
                values[i] = sample[i] + 0.0;
            }
            Arrays.sort(values);
            for (double value : values) {
                size = QuantileSummary.append(values, weights, size, value, 1);
            }
        }
        return new QuantileSummary(Arrays.copyOf(values, size), Arrays.copyOf(weights, size), size, n);
    }

    /** Returns the number of distinct values, or 0 unless all are whole and within 2³⁰ of each other. */
    private int sortWhole(double[] sample) {
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        for (int i = 0; i < sample.length; i++) {
            long whole = (long) sample[i];
            if ((double) whole != sample[i]) {
                return 0;
            }
            // Only differences between keys are used, and those fit even where the keys wrap round.
            keys[i] = (int) whole;
            least = Math.min(least, whole);
            most = Math.max(most, whole);
        }
        if (sample.length == 0 || least < -(1L << 53) || most > 1L << 53 || most - least > 1 << 30) {
            return 0;
        }
        int range = (int) (most - least) + 1;
        if (range <= (long) COUNTS_PER_REPLICATE * sample.length) {
            return count(least, range);
        }
        for (int i = 0; i < keys.length; i++) {
            keys[i] -= (int) least;
        }
        if (keys.length < FEWEST_FOR_RADIX) {
            Arrays.sort(keys);
        } else {
            sortByRadix(Integer.SIZE - Integer.numberOfLeadingZeros(range - 1));
        }
        return distinctKeys(least);
    }

    private int[] counts(int length) {
        if (counts.length < length) {
            counts = new int[Math.max(length, 2 * counts.length)];
        }
        return counts;
    }

    private int count(long least, int range) {
        int[] tally = counts(range);
        for (int key : keys) {
            tally[key - (int) least]++;
        }
        int size = 0;
        for (int i = 0; i < range; i++) {
            spare[size] = i;
            weights[size] = tally[i];
            // Adds 1 if the count is positive, without a branch.
            size += -tally[i] >>> 31;
        }
        Arrays.fill(tally, 0, range, 0);
        for (int i = 0; i < size; i++) {
            values[i] = (double) (least + spare[i]);
        }
        return size;
    }

    /** Least significant digit first, in as few passes as the keys' bits allow. */
    private void sortByRadix(int bits) {
        int passes = (bits - 1) / MOST_DIGIT_BITS + 1;
        int digitBits = (bits - 1) / passes + 1;
        int mask = (1 << digitBits) - 1;
        int[] starts = counts(mask + 1);
        for (int shift = 0; shift < bits; shift += digitBits) {
            int[] from = keys;
            int[] to = spare;
            for (int key : from) {
                starts[(key >>> shift) & mask]++;
            }
            for (int digit = 0, before = 0; digit <= mask; digit++) {
                int own = starts[digit];
                starts[digit] = before;
                before += own;
            }
            for (int key : from) {
                to[starts[(key >>> shift) & mask]++] = key;
            }
            Arrays.fill(starts, 0, mask + 1, 0);
            keys = to;
            spare = from;
        }
    }

    private int distinctKeys(long least) {
        // Notes the last place of each distinct key, without a branch.
        int size = 0;
        for (int i = 0; i < keys.length - 1; i++) {
            spare[size] = i;
            size += (keys[i] - keys[i + 1]) >>> 31;
        }
        spare[size++] = keys.length - 1;
        for (int i = 0, before = -1; i < size; before = spare[i++]) {
            values[i] = (double) (least + keys[spare[i]]);
            weights[i] = spare[i] - before;
        }
        return size;
    }
}

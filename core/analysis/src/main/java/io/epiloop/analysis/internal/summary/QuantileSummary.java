package io.epiloop.analysis.internal.summary;

import io.epiloop.analysis.Span;
import java.util.Arrays;

/**
 * A mergeable sketch of one quantity over some replicates, for its mean, standard deviation and quantiles. It holds the distinct
 * values in order, the number of replicates that each stands for, the sum, and the sum of squared deviations.
 *
 * <p>Up to {@link Span#BLOCK} replicates it is exact, and the moments come from the sorted values, so it does not
 * matter how it was put together. Beyond that the moments stay exact and {@link #thinned} bounds the size.
 *
 * <p>{@link SortedRows} describes how it is stored.
 */
public final class QuantileSummary {
    final double[] values;
    final int[] weights;
    final int count;

    /** Most summaries are only merged or written, so the moments are worked out when they are first needed. */
    private boolean hasMoments;

    private double sum;
    private double squares;

    /** Takes over the arrays, if all of them is in use. */
    QuantileSummary(double[] values, int[] weights, int size, int count) {
        this.values = size == values.length ? values : Arrays.copyOf(values, size);
        this.weights = size == weights.length ? weights : Arrays.copyOf(weights, size);
        this.count = count;
    }

    public static QuantileSummary of(double[] sample) {
        return new SampleSorter().summarise(sample);
    }

    QuantileSummary withMoments(double newSum, double newSquares) {
        sum = newSum;
        squares = newSquares;
        hasMoments = true;
        return this;
    }

    double sum() {
        computeMoments();
        return sum;
    }

    double squares() {
        computeMoments();
        return squares;
    }

    private void computeMoments() {
        if (hasMoments) {
            return;
        }
        double total = 0;
        for (int i = 0; i < values.length; i++) {
            total += values[i] * weights[i];
        }
        double mean = values.length == 1 ? values[0] : total / count;
        double deviations = 0;
        for (int i = 0; i < values.length; i++) {
            deviations += (values[i] - mean) * (values[i] - mean) * weights[i];
        }
        withMoments(total, deviations);
    }

    /** For two summaries of the same replicates. Up to a block, the moments follow from the values. */
    boolean isSameAs(QuantileSummary other) {
        return Arrays.equals(values, other.values)
                && Arrays.equals(weights, other.weights)
                && (count <= Span.BLOCK
                        || (Double.compare(sum(), other.sum()) == 0
                                && Double.compare(squares(), other.squares()) == 0));
    }

    /** Adds a value that is not below the last, and returns the new size. */
    static int append(double[] values, int[] weights, int size, double value, int weight) {
        if (size > 0 && Double.compare(values[size - 1], value) == 0) {
            weights[size - 1] += weight;
            return size;
        }
        values[size] = value;
        weights[size] = weight;
        return size + 1;
    }

    public QuantileSummary plus(QuantileSummary other) {
        double[] merged = new double[values.length + other.values.length];
        int[] mergedWeights = new int[merged.length];
        int size = 0;
        for (int i = 0, j = 0; i + j < merged.length; ) {
            if (j == other.values.length || (i < values.length && Double.compare(values[i], other.values[j]) <= 0)) {
                size = append(merged, mergedWeights, size, values[i], weights[i++]);
            } else {
                size = append(merged, mergedWeights, size, other.values[j], other.weights[j++]);
            }
        }
        QuantileSummary both = new QuantileSummary(merged, mergedWeights, size, count + other.count);
        if (both.count > Span.BLOCK) {
            double gap = mean() - other.mean();
            both.withMoments(sum() + other.sum(), joinedSquares(squares(), other.squares(), gap, count, other.count));
        }
        return both;
    }

    /** Chan, Golub and LeVeque's pairwise update of the squared deviations. The gap is that between the two means. */
    static double joinedSquares(double squares, double otherSquares, double gap, int count, int otherCount) {
        return squares + otherSquares + gap * gap * ((double) count * otherCount / (count + otherCount));
    }

    /**
     * Keeps one block's worth of values, at evenly spaced ranks. No rank moves by more than 1/1024 of the count, which
     * must be a multiple of the block. {@code upper} chooses the rank just above or just below the middle of each stride.
     */
    public QuantileSummary thinned(boolean upper) {
        if (values.length <= Span.BLOCK) {
            return this;
        }
        int stride = count / Span.BLOCK;
        double[] kept = new double[Span.BLOCK];
        int[] keptWeights = new int[Span.BLOCK];
        int size = 0;
        int i = 0;
        int through = weights[0];
        for (int rank = stride / 2 - (upper ? 0 : 1); rank < count; rank += stride) {
            while (through <= rank) {
                through += weights[++i];
            }
            size = append(kept, keptWeights, size, values[i], stride);
        }
        return new QuantileSummary(kept, keptWeights, size, count).withMoments(sum(), squares());
    }

    public double mean() {
        return values.length == 1 ? values[0] : sum() / count;
    }

    /** With n − 1 in the denominator; 0 for one replicate. */
    public double sd() {
        return values.length == 1 ? 0 : Math.sqrt(squares() / (count - 1));
    }

    public double sharePositive() {
        long positive = 0;
        for (int i = 0; i < values.length; i++) {
            positive += values[i] > 0 ? weights[i] : 0;
        }
        return (double) positive / count;
    }

    /** Interpolated between order statistics, as R and NumPy do by default. */
    public double quantile(double probability) {
        double position = probability * (count - 1);
        int rank = (int) position;
        int i = 0;
        int through = weights[0];
        while (through <= rank) {
            through += weights[++i];
        }
        boolean between = through == rank + 1 && position > rank;
        return between ? values[i] + (position - rank) * (values[i + 1] - values[i]) : values[i];
    }
}

package io.epiloop.analysis.internal.summary;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import io.epiloop.analysis.Span;
import java.io.IOException;
import java.util.Arrays;

/**
 * A mergeable sketch of one quantity over some replicates, for its mean, standard deviation and quantiles. It holds the distinct
 * values in order, the number of replicates that each stands for, the sum, and the sum of squared deviations.
 *
 * <p>Up to {@link Span#BLOCK} replicates it is exact, and the moments come from the sorted values, so it does not
 * matter how it was put together. Beyond that the moments stay exact and {@link #thinned} bounds the size.
 *
 * <p>The encoding, which is stored, is: a varint of twice the number of values, plus 1 if all are whole; for each value
 * its zigzag varint difference from the one before (if whole) or its eight bytes, and a varint weight; and, for more
 * than a block of replicates, the two moments as doubles.
 */
public final class QuantileSummary {
    private final double[] values;
    private final int[] weights;
    private final int count;
    private double sum;
    private double squares;

    private QuantileSummary(double[] values, int[] weights, int size, int count) {
        this.values = size == values.length ? values : Arrays.copyOf(values, size);
        this.weights = size == weights.length ? weights : Arrays.copyOf(weights, size);
        this.count = count;
        for (int i = 0; i < size; i++) {
            sum += values[i] * weights[i];
        }
        double mean = mean();
        for (int i = 0; i < size; i++) {
            squares += (values[i] - mean) * (values[i] - mean) * weights[i];
        }
    }

    /** Overwrites the sample, so pass a copy of one that is still needed. */
    public static QuantileSummary of(double[] sample) {
        int[] weights = new int[sample.length];
        int size = countingSort(sample, weights);
        if (size == 0) {
            // Adding 0 turns −0 into 0, which would otherwise sort as a value of its own.
            Arrays.setAll(sample, i -> sample[i] + 0.0);
            Arrays.sort(sample);
            for (double value : sample) {
                size = append(sample, weights, size, value, 1);
            }
        }
        return new QuantileSummary(sample, weights, size, sample.length);
    }

    /** A counting sort, for whole numbers that lie close together. Returns the number of distinct values, or 0 if it does not apply. */
    private static int countingSort(double[] sample, int[] weights) {
        long least = Long.MAX_VALUE;
        long most = Long.MIN_VALUE;
        for (double value : sample) {
            long whole = (long) value;
            if ((double) whole != value) {
                return 0;
            }
            least = Math.min(least, whole);
            most = Math.max(most, whole);
        }
        if (least < -(1L << 53) || most > 1L << 53 || most - least > 8L * sample.length) {
            return 0;
        }
        int[] counts = new int[(int) (most - least) + 1];
        for (double value : sample) {
            counts[(int) ((long) value - least)]++;
        }
        int size = 0;
        for (int i = 0; i < counts.length; i++) {
            sample[size] = (double) (least + i);
            weights[size] = counts[i];
            // Adds 1 if the count is positive, without a branch.
            size += -counts[i] >>> 31;
        }
        return size;
    }

    private static boolean isWhole(double value) {
        return value == Math.rint(value) && Math.abs(value) <= 0x1p53;
    }

    private static int append(double[] values, int[] weights, int size, double value, int weight) {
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
            // Chan, Golub and LeVeque's pairwise update.
            double gap = mean() - other.mean();
            both.sum = sum + other.sum;
            both.squares = squares + other.squares + gap * gap * ((double) count * other.count / both.count);
        }
        return both;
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
        QuantileSummary thinned = new QuantileSummary(kept, keptWeights, size, count);
        thinned.sum = sum;
        thinned.squares = squares;
        return thinned;
    }

    public double mean() {
        return values.length == 1 ? values[0] : sum / count;
    }

    /** With n − 1 in the denominator; 0 for one replicate. */
    public double sd() {
        return values.length == 1 ? 0 : Math.sqrt(squares / (count - 1));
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

    public void writeTo(CodedOutputStream out) throws IOException {
        boolean whole = true;
        for (double value : values) {
            whole &= isWhole(value);
        }
        out.writeUInt32NoTag(2 * values.length + (whole ? 1 : 0));
        for (int i = 0; i < values.length; i++) {
            if (whole) {
                out.writeSInt64NoTag((long) values[i] - (i == 0 ? 0 : (long) values[i - 1]));
            } else {
                out.writeFixed64NoTag(Double.doubleToLongBits(values[i]));
            }
            out.writeUInt32NoTag(weights[i]);
        }
        if (count > Span.BLOCK) {
            out.writeFixed64NoTag(Double.doubleToLongBits(sum));
            out.writeFixed64NoTag(Double.doubleToLongBits(squares));
        }
    }

    public static QuantileSummary readFrom(CodedInputStream in, int count) throws IOException {
        int header = in.readUInt32();
        double[] values = new double[header / 2];
        int[] weights = new int[values.length];
        long previous = 0;
        for (int i = 0; i < values.length; i++) {
            if (header % 2 == 1) {
                previous += in.readSInt64();
                values[i] = (double) previous;
            } else {
                values[i] = in.readDouble();
            }
            weights[i] = in.readUInt32();
        }
        QuantileSummary read = new QuantileSummary(values, weights, values.length, count);
        if (count > Span.BLOCK) {
            read.sum = in.readDouble();
            read.squares = in.readDouble();
        }
        return read;
    }
}

package io.epiloop.inference.internal.filter;

import io.epiloop.engine.internal.math.PortableExp;
import io.epiloop.engine.random.PortableLog;
import java.util.Arrays;

/**
 * Systematic resampling (Kitagawa, "Monte Carlo filter and smoother for non-Gaussian nonlinear state space models", 1996): one
 * uniform number places evenly spaced marks on the running sum of the weights. Each member's expected number of copies is in
 * proportion to its weight, so a filter's estimate stays unbiased.
 */
public final class SystematicResampler {
    private final int size;
    private final double[] sums;
    private final int[] firstMarks;

    public SystematicResampler(int size) {
        this.size = size;
        this.sums = new double[size];
        this.firstMarks = new int[size + 2];
    }

    /** Takes the weights of the members from {@code first} on, and returns the logarithm of their mean. */
    public double weigh(double[] logWeights, int first) {
        double most = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < size; i++) {
            most = logWeights[first + i] > most ? logWeights[first + i] : most;
        }
        if (most == Double.NEGATIVE_INFINITY) {
            return most;
        }
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += PortableExp.exp(logWeights[first + i] - most);
            sums[i] = sum;
        }
        return most + PortableLog.log(sum / size);
    }

    /**
     * After {@link #weigh} has found any weight: fills in the ancestors from {@code first} on. Each member writes itself at its first
     * mark, where the next one overwrites it if it has none. That needs no branch that depends on the weights.
     */
    public void resample(double uniform, int[] ancestors, int first) {
        int last = pick(1);
        double scale = size / sums[last];
        Arrays.fill(firstMarks, 0);
        for (int i = 1; i <= last; i++) {
            firstMarks[(int) (sums[i - 1] * scale + uniform)] = i;
        }
        int ancestor = 0;
        for (int i = 0; i < size; i++) {
            ancestor = Math.max(ancestor, firstMarks[i]);
            ancestors[first + i] = first + ancestor;
        }
    }

    /** One member, with a chance in proportion to its weight if the share is uniform. */
    public int pick(double share) {
        double target = share * sums[size - 1];
        int low = 0;
        for (int high = size - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (sums[middle] < target) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}

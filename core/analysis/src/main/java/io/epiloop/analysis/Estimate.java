package io.epiloop.analysis;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import org.hipparchus.distribution.continuous.TDistribution;

/** A mean with its 95% interval: Student's, or Wilson's for a probability. The ends are NaN if one random replicate is all there is. */
record Estimate(double mean, double low, double high) {
    private static final double Z = 1.959963984540054;

    static Estimate of(Variant variant, String outcome, double[] values) {
        Distribution all = Distribution.of(values.clone());
        return of(variant, outcome, all.mean(), all.sd(), values.length);
    }

    static Estimate of(Variant variant, String outcome, double mean, double sd, int n) {
        return variant.isRandom() && variant.outcomes().conditions().contains(outcome)
                ? wilson(mean, n)
                : student(mean, sd, n, variant.isRandom());
    }

    static Estimate student(double[] values, boolean isRandom) {
        Distribution all = Distribution.of(values.clone());
        return student(all.mean(), all.sd(), values.length, isRandom);
    }

    private static Estimate student(double mean, double sd, int n, boolean isRandom) {
        double margin = !isRandom
                ? 0
                : n == 1
                        ? Double.NaN
                        : new TDistribution(n - 1).inverseCumulativeProbability(0.975) * sd / Math.sqrt(n);
        return new Estimate(mean, mean - margin, mean + margin);
    }

    static Estimate wilson(double share, int n) {
        double centre = share + Z * Z / (2.0 * n);
        double margin = Z * Math.sqrt(share * (1 - share) / n + Z * Z / (4.0 * n * n));
        double scale = 1 + Z * Z / n;
        return new Estimate(
                share, share == 0 ? 0 : (centre - margin) / scale, share == 1 ? 1 : (centre + margin) / scale);
    }

    /** The longer side of the interval as a share of the mean; infinite for a mean of 0. */
    double relative() {
        return mean == 0 ? Double.POSITIVE_INFINITY : Math.max(high - mean, mean - low) / Math.abs(mean);
    }

    /** With enough digits to tell the ends of the interval apart. */
    String show(double value) {
        double spread = Math.abs(mean) / (high - low);
        int digits = spread > 0 && spread < 1e9 ? Math.min(7, Math.max(4, (int) Math.log10(spread) + 3)) : 6;
        return Numbers.text(
                Math.abs(value) >= Math.pow(10, digits) ? Math.rint(value) : Numbers.rounded(value, digits));
    }

    String interval() {
        return Double.isNaN(low) ? "n/a" : show(low) + " to " + show(high);
    }
}

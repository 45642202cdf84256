package io.epiloop.analysis.internal.statistics;

import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * A mean with its 95% interval: Student's, or Wilson's for a probability. The ends are NaN if the replicates cannot give an
 * interval, and equal if the outcome is deterministic.
 */
public record Estimate(double mean, double low, double high) {
    /** The 97.5% quantile of the standard normal distribution. */
    public static final double Z = 1.959963984540054;

    public static Estimate of(Variant variant, String outcome, double[] values) {
        Estimate estimate = forSearch(variant, outcome, values);
        return isRandom(variant, outcome, values)
                        && !variant.outcomes().conditions().contains(outcome)
                        && allEqual(values)
                ? unknown(estimate.mean())
                : estimate;
    }

    /**
     * As {@link #of}, but with Wilson's interval for any outcome that took the values 0 and 1 and no other. Stopping rules and
     * searches go by how the outcome is written, so that their kind of interval cannot change from round to round.
     */
    public static Estimate forReport(Variant variant, String outcome, double[] values) {
        Estimate estimate = of(variant, outcome, values);
        return allZeroOrOne(values) && !allEqual(values) ? wilson(estimate.mean(), values.length) : estimate;
    }

    static boolean allZeroOrOne(double[] values) {
        return Arrays.stream(values).allMatch(value -> value == 0 || value == 1);
    }

    /** As {@link #of}, but replicates that all agree give an interval of zero width. A search can use that, but must not report it. */
    public static Estimate forSearch(Variant variant, String outcome, double[] values) {
        QuantileSummary all = QuantileSummary.of(values.clone());
        boolean isRandom = isRandom(variant, outcome, values);
        return isRandom && variant.outcomes().conditions().contains(outcome)
                ? wilson(all.mean(), values.length)
                : student(all.mean(), all.sd(), values.length, isRandom);
    }

    /** An external controller may draw random numbers that the scenario does not know of, so an outcome whose values differ is random too. */
    static boolean isRandom(Variant variant, String outcome, double[] values) {
        return !allEqual(values) || variant.isRandom(outcome);
    }

    static boolean allEqual(double[] values) {
        return Arrays.stream(values).allMatch(value -> value == values[0]);
    }

    /** A mean without an interval. Replicates that all agree say nothing about how large a rare different value would be. */
    static Estimate unknown(double mean) {
        return new Estimate(mean, Double.NaN, Double.NaN);
    }

    /** The upper 95% limit on the probability of an event that occurred in none of n replicates. */
    public static double chanceOfTheUnseen(int n) {
        return wilson(0, n).high();
    }

    public Estimate minus(double value) {
        return new Estimate(mean - value, low - value, high - value);
    }

    static Estimate student(double[] values, boolean isRandom) {
        QuantileSummary all = QuantileSummary.of(values.clone());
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

    public static Estimate wilson(double share, int n) {
        double centre = share + Z * Z / (2.0 * n);
        double margin = Z * Math.sqrt(share * (1 - share) / n + Z * Z / (4.0 * n * n));
        double scale = 1 + Z * Z / n;
        return new Estimate(
                share, share == 0 ? 0 : (centre - margin) / scale, share == 1 ? 1 : (centre + margin) / scale);
    }

    /** The longer side of the interval as a share of the mean; infinite for a mean of 0. */
    public double relative() {
        return mean == 0 ? Double.POSITIVE_INFINITY : Math.max(high - mean, mean - low) / Math.abs(mean);
    }

    /** As {@link #relative}. If all n replicates agree, it is the upper limit on the probability of another value. */
    public double relative(int n) {
        return Double.isNaN(low) && n > 1 && mean != 0 && Double.isFinite(mean) ? chanceOfTheUnseen(n) : relative();
    }

    /** Formats a value with enough digits to tell the ends of the interval apart. */
    public String show(double value) {
        double spread = Math.abs(mean) / (high - low);
        int digits = spread > 0 && spread < 1e9 ? Math.min(7, Math.max(4, (int) Math.log10(spread) + 3)) : 6;
        return Numbers.text(
                Math.abs(value) >= Math.pow(10, digits) ? Math.rint(value) : Numbers.rounded(value, digits));
    }

    public String interval() {
        return Double.isNaN(low) ? "n/a" : show(low) + " to " + show(high);
    }
}

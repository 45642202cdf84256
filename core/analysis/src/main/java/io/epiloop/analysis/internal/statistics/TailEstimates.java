package io.epiloop.analysis.internal.statistics;

import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.Statistic;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.hipparchus.distribution.discrete.BinomialDistribution;

/** Quantiles and tail means of a random outcome, with their 95% intervals. */
public final class TailEstimates {
    private TailEstimates() {}

    /** An end of the interval is infinite if the replicates are too few to bound it. The estimate is NaN if any value is. */
    public static Estimate of(Statistic statistic, double[] values) {
        if (Arrays.stream(values).anyMatch(Double::isNaN)) {
            return Estimate.unknown(Double.NaN);
        }
        return switch (statistic.kind()) {
            case MEAN -> Estimate.student(values, true);
            case QUANTILE -> quantile(values, statistic.level());
            case UPPER_TAIL -> upperTail(values, statistic.level());
            case LOWER_TAIL -> {
                Estimate mirrored =
                        upperTail(Arrays.stream(values).map(value -> -value).toArray(), statistic.level());
                yield new Estimate(0 - mirrored.mean(), 0 - mirrored.high(), 0 - mirrored.low());
            }
        };
    }

    /** As {@link Estimate#forSearch}, for any statistic. An interval that is not bounded ends at the most extreme value. */
    public static Estimate forSearch(Variant variant, String outcome, Statistic statistic, double[] values) {
        if (statistic.isMean()) {
            return Estimate.forSearch(variant, outcome, values);
        }
        Estimate estimate = of(statistic, values);
        DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
        return new Estimate(
                estimate.mean(), Math.max(all.getMin(), estimate.low()), Math.min(all.getMax(), estimate.high()));
    }

    /** The number of replicates below the true quantile is binomial, so two order statistics bound it whatever the distribution. */
    private static Estimate quantile(double[] values, double level) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        BinomialDistribution below = new BinomialDistribution(sorted.length, level);
        int low = below.inverseCumulativeProbability(0.025) - 1;
        int high = below.inverseCumulativeProbability(0.975);
        return new Estimate(
                QuantileSummary.of(values.clone()).quantile(level),
                low < 0 ? Double.NEGATIVE_INFINITY : sorted[low],
                high >= sorted.length ? Double.POSITIVE_INFINITY : sorted[high]);
    }

    /**
     * With q the value at which the tail begins, the tail mean is the mean of q + max(0, x − q)/share (Rockafellar and Uryasev,
     * "Optimization of conditional value-at-risk", 2000). An error in q has no effect to first order, so that mean's interval serves.
     */
    private static Estimate upperTail(double[] values, double share) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double start = sorted[Math.max(0, sorted.length - 1 - (int) (share * sorted.length))];
        return Estimate.student(
                Arrays.stream(sorted)
                        .map(value -> start + Math.max(0, value - start) / share)
                        .toArray(),
                true);
    }
}

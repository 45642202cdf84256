package io.epiloop.analysis.internal.statistics;

/** 95% intervals for a difference of two probabilities. Unlike Student's, they keep their width when the events are rare or unseen. */
final class ScoreIntervals {
    private static final int HALVINGS = 100;

    private ScoreIntervals() {}

    /**
     * Tango, "Equivalence test and confidence interval for the difference in proportions for the paired-sample design", 1998: the
     * differences that a score test does not reject.
     *
     * @param onlyFirst the pairs in which the first has the event and the second does not
     */
    static Estimate paired(int onlyFirst, int onlySecond, int pairs) {
        return new Estimate(
                (double) (onlyFirst - onlySecond) / pairs,
                -upperEnd(onlySecond, onlyFirst, pairs),
                upperEnd(onlyFirst, onlySecond, pairs));
    }

    /** The score falls as the difference rises, so bisection finds where it passes −Z. */
    private static double upperEnd(double onlyFirst, double onlySecond, double pairs) {
        double inside = (onlyFirst - onlySecond) / pairs;
        double outside = 1;
        for (int i = 0; i < HALVINGS; i++) {
            double difference = (inside + outside) / 2;
            // The maximum-likelihood probability of "only the second", given this difference, is the root of a
            // quadratic.
            double linear = -onlyFirst - onlySecond + (2 * pairs - onlyFirst + onlySecond) * difference;
            double constant = -onlySecond * difference * (1 - difference);
            double chance = (Math.sqrt(Math.max(0, linear * linear - 8 * pairs * constant)) - linear) / (4 * pairs);
            double variance = pairs * (2 * chance + difference * (1 - difference));
            if (onlyFirst - onlySecond - pairs * difference < -Estimate.Z * Math.sqrt(Math.max(0, variance))) {
                outside = difference;
            } else {
                inside = difference;
            }
        }
        return outside;
    }

    /**
     * Newcombe, "Interval estimation for the difference between independent proportions", 1998, method 10: the half-widths of the
     * two Wilson intervals add in quadrature.
     */
    static Estimate unpaired(Estimate first, Estimate second) {
        double difference = first.mean() - second.mean();
        return new Estimate(
                difference,
                difference - StrictMath.hypot(first.mean() - first.low(), second.high() - second.mean()),
                difference + StrictMath.hypot(first.high() - first.mean(), second.mean() - second.low()));
    }
}

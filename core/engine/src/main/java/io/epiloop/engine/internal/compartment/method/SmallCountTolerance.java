package io.epiloop.engine.internal.compartment.method;

import java.util.function.Supplier;

/**
 * A second test of each step of one integration. The usual test allows an absolute error, under which a count of 1e-20 is lost
 * although it may grow again. This one holds such counts to the relative tolerance.
 */
final class SmallCountTolerance {
    /** Doubles lose their precision not far below this. */
    private static final double SMALLEST_ERROR = 1e-305;
    /** No step over a jump can pass the test, so one this short is spared it. Steps are shares of the whole span. */
    private static final double SHORTEST_TESTED = 1e-12;
    /** The same for a count that starts at zero and rises with a high power of time. */
    private static final double SHORTEST_TESTED_FROM_ZERO = 1e-3;
    /** In longer steps the estimate of the error is itself unreliable, and a count may overshoot zero. */
    private static final double LOOSEST_TOLERANCE = 1e-6;
    /** A count that ends a step below this share of its start is small beside the error that its start allows. */
    private static final double STEEP_FALL = 0.05;
    /** The rounding in a sum of flows, as a share of them. */
    private static final double ROUNDING = 1e-14;
    /** A rate such as N − S − R is noisier than any step can mend, so the test eases after it has failed this often. */
    private static final double FAILURES_BEFORE_EASING = 500;

    private final double span;
    private final double[] absolute;
    private final double relative;
    private final Supplier<double[]> turnover;
    private int failures;

    /** The turnover is the sum of the flows into and out of each count, at the latest evaluation. */
    SmallCountTolerance(double span, double[] absolute, double relative, Supplier<double[]> turnover) {
        this.span = span;
        this.absolute = absolute;
        this.relative = relative;
        this.turnover = turnover;
    }

    /** Takes note of a step's error under this test, where 1 is just tolerable. */
    void record(double error) {
        failures += error > 0.1 ? 1 : 0;
    }

    /** Sets the tolerances, which are infinite for the counts that need no second test, and says whether any does. */
    boolean setTolerances(double[] before, double[] after, double step, double[] tolerances) {
        double easing = Math.max(1, failures / FAILURES_BEFORE_EASING);
        double[] flows = null;
        for (int i = 0; i < tolerances.length; i++) {
            double count = Math.max(Math.abs(before[i]), Math.abs(after[i]));
            double shortest = before[i] == 0 ? SHORTEST_TESTED_FROM_ZERO : SHORTEST_TESTED;
            tolerances[i] = Double.POSITIVE_INFINITY;
            boolean isSmall = relative * count < absolute[i]
                    || (relative > LOOSEST_TOLERANCE && after[i] * Math.signum(before[i]) < STEEP_FALL * count);
            if (count > 0 && isSmall && step > shortest * Math.min(1, span)) {
                flows = flows == null ? turnover.get() : flows;
                tolerances[i] = Math.min(relative, LOOSEST_TOLERANCE) * easing * easing * easing * count
                        + ROUNDING * step * flows[i]
                        + SMALLEST_ERROR;
            }
        }
        return flows != null;
    }
}

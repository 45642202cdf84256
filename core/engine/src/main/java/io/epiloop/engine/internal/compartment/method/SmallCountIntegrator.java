package io.epiloop.engine.internal.compartment.method;

import java.util.Arrays;
import java.util.function.Supplier;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/**
 * The Dormand–Prince 8(5,3) method with a second test of each step. The usual test allows an absolute error, under
 * which a count of 1e-20 is lost although it may grow again. The second holds such counts to the relative tolerance.
 */
final class SmallCountIntegrator extends DormandPrince853Integrator {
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

    /** Gives the library's estimate of a step's error, against tolerances that are passed in. */
    static final class Estimator extends DormandPrince853Integrator {
        Estimator(int dimension) {
            super(0, 1, 0, 1);
            sanityChecks(new ODEState(0, new double[dimension]), 1);
        }

        double error(double[][] slopes, double[] tolerances, double step) {
            double error = estimateError(slopes, tolerances, tolerances, step);
            return Double.isNaN(error) ? Double.MAX_VALUE : error;
        }
    }

    private final double span;
    private final double[] absolute;
    private final double relative;
    private final boolean enforces;
    private final Supplier<double[]> turnover;
    private final double[] tolerances;
    private final Estimator estimator;
    private double lastError;
    private int failures;

    /**
     * @param enforces whether the second test decides on steps, or is only reported by {@link #smallCountError}
     * @param turnover the sum of the flows into and out of each count, at the latest evaluation
     */
    SmallCountIntegrator(
            double span,
            double[] absolute,
            double relative,
            boolean enforces,
            Supplier<double[]> turnover,
            Estimator estimator) {
        super(0, span, absolute, filled(absolute.length, relative));
        this.span = span;
        this.absolute = absolute;
        this.relative = relative;
        this.enforces = enforces;
        this.turnover = turnover;
        this.tolerances = new double[absolute.length];
        this.estimator = estimator;
    }

    /** Of the latest step, where 1 is just tolerable. */
    double smallCountError() {
        return lastError;
    }

    @Override
    protected double estimateError(double[][] slopes, double[] before, double[] after, double step) {
        double error = super.estimateError(slopes, before, after, step);
        lastError = error < 1 && findSmallCounts(before, after, step) ? estimator.error(slopes, tolerances, step) : 0;
        if (!enforces) {
            return error;
        }
        failures += lastError > 0.1 ? 1 : 0;
        return Math.max(error, lastError);
    }

    /** Sets the tolerances, which are infinite for the counts that need no second test, and says whether any does. */
    private boolean findSmallCounts(double[] before, double[] after, double step) {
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

    private static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }
}

package io.epiloop.engine.internal.compartment.method;

import java.util.Arrays;
import java.util.function.Supplier;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;

/**
 * Hipparchus's Dormand–Prince 8(5,3) method, with a second test of each step against {@link SmallCountTolerance}.
 */
final class SmallCountIntegrator extends DormandPrince853Integrator {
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

    private final boolean enforces;
    private final SmallCountTolerance test;
    private final double[] tolerances;
    private final Estimator estimator;
    private double lastError;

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
        this.enforces = enforces;
        this.test = new SmallCountTolerance(span, absolute, relative, turnover);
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
        lastError = error < 1 && test.setTolerances(before, after, step, tolerances)
                ? estimator.error(slopes, tolerances, step)
                : 0;
        if (!enforces) {
            return error;
        }
        test.record(lastError);
        return Math.max(error, lastError);
    }

    private static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }
}

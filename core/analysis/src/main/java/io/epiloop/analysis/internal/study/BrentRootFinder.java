package io.epiloop.analysis.internal.study;

import io.epiloop.protocol.internal.BrentState;
import io.epiloop.protocol.internal.BrentState.Sample;

/**
 * Brent's method for a root within a bracket, one value of the function at a time (Brent, "Algorithms for minimization without
 * derivatives", 1973, chapter 4). It interpolates while that shrinks the bracket quickly, and bisects otherwise.
 *
 * <p>Published results depend on every bit of the points. They equal those of Hipparchus's {@code BrentSolver}, which cannot pause.
 */
final class BrentRootFinder {
    private final BrentState.Builder state;

    BrentRootFinder(BrentState state) {
        this.state = state.toBuilder();
    }

    /** The function's values at the two ends must have opposite signs. The first point is the middle. */
    static BrentRootFinder start(double min, double atMin, double max, double atMax, double tolerance) {
        return new BrentRootFinder(BrentState.newBuilder()
                .setTolerance(tolerance)
                .setPrevious(sample(min, atMin))
                .setOpposite(sample(max, atMax))
                .setLatest(sample(min + 0.5 * (max - min), Double.NaN))
                .build());
    }

    BrentState state() {
        return state.build();
    }

    boolean hasConverged() {
        return state.getConverged();
    }

    /** Where the function is needed next. After convergence it is the root, at which the function has already been told. */
    double ask() {
        return state.getLatest().getX();
    }

    void tell(double value) {
        Sample told = sample(ask(), value);
        state.setLatest(told);
        if (!state.getStarted()) {
            // Keep the half in which the sign changes.
            if (value != 0 && !(value * state.getPrevious().getY() < 0)) {
                state.setPrevious(told).setLatest(state.getOpposite());
            }
            state.setStarted(true);
            bracketWithPrevious();
        } else if ((value > 0) == (state.getOpposite().getY() > 0)) {
            bracketWithPrevious();
        }
        chooseNextPoint();
    }

    private void bracketWithPrevious() {
        double width = state.getLatest().getX() - state.getPrevious().getX();
        state.setOpposite(state.getPrevious()).setLastStep(width).setStepBeforeLast(width);
    }

    private void chooseNextPoint() {
        Sample latest = state.getLatest();
        if (Math.abs(state.getOpposite().getY()) < Math.abs(latest.getY())) {
            // Steps start from the end of the bracket at which the function is nearer to zero.
            state.setLatest(state.getOpposite()).setPrevious(latest).setOpposite(latest);
        }
        Sample best = state.getLatest();
        double tolerance = state.getTolerance();
        double toMiddle = 0.5 * (state.getOpposite().getX() - best.getX());
        if (Math.abs(toMiddle) <= tolerance || Math.abs(best.getY()) <= Double.MIN_VALUE) {
            state.setConverged(true);
            return;
        }
        double interpolated = interpolatedStep(toMiddle);
        boolean bisects = Double.isNaN(interpolated);
        double step = bisects ? toMiddle : interpolated;
        state.setStepBeforeLast(bisects ? toMiddle : state.getLastStep()).setLastStep(step);
        double move = Math.abs(step) > tolerance ? step : Math.copySign(tolerance, toMiddle);
        state.setPrevious(best).setLatest(sample(best.getX() + move, Double.NaN));
    }

    /**
     * The step to the root of the secant, or of the inverse quadratic if there are three points. It is NaN if it cannot be trusted:
     * it must stay within three quarters of the bracket, and be less than half the step before last.
     */
    private double interpolatedStep(double toMiddle) {
        Sample best = state.getLatest();
        Sample previous = state.getPrevious();
        Sample opposite = state.getOpposite();
        if (Math.abs(state.getStepBeforeLast()) < state.getTolerance()
                || Math.abs(previous.getY()) <= Math.abs(best.getY())) {
            return Double.NaN;
        }
        double bestToPrevious = best.getY() / previous.getY();
        double numerator = 2 * toMiddle * bestToPrevious;
        double denominator = 1 - bestToPrevious;
        if (previous.getX() != opposite.getX()) {
            double previousToOpposite = previous.getY() / opposite.getY();
            double bestToOpposite = best.getY() / opposite.getY();
            numerator = bestToPrevious
                    * (2 * toMiddle * previousToOpposite * (previousToOpposite - bestToOpposite)
                            - (best.getX() - previous.getX()) * (bestToOpposite - 1));
            denominator = (previousToOpposite - 1) * (bestToOpposite - 1) * (bestToPrevious - 1);
        }
        // The step is −numerator / denominator. With its sign moved into the divisor, it can be tested without
        // dividing.
        double size = Math.abs(numerator);
        double divisor = numerator > 0 ? -denominator : denominator;
        boolean staysInside = size < 1.5 * toMiddle * divisor - Math.abs(state.getTolerance() * divisor);
        boolean shrinks = size < Math.abs(0.5 * state.getStepBeforeLast() * divisor);
        return staysInside && shrinks ? size / divisor : Double.NaN;
    }

    private static Sample sample(double x, double y) {
        return Sample.newBuilder().setX(x).setY(y).build();
    }
}

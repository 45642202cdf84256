package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.DirectStepper;

/**
 * Gillespie's direct method, one replicate at a time: the plain path, which the vector path matches bit for bit.
 *
 * <p>Rates that vary with time are thinned (Lewis and Shedler, 1979): candidates come at a rate that bounds their sum
 * over a window, and one that falls above the true sum is dropped.
 */
final class ExactStepper implements DirectStepper {
    private final CompiledModel model;
    private final RateBounds bounds;
    private final double[] rates;

    ExactStepper(CompiledModel model) {
        this.model = model;
        this.bounds = new RateBounds(model);
        this.rates = new double[model.size()];
    }

    @Override
    public double steadyUntil(CompartmentReplicate replicate) {
        return model.rates.varies() ? 0 : Double.POSITIVE_INFINITY;
    }

    @Override
    public double secondsPerReplicate(double events) {
        return model.fitsLanes() ? events * (2.5e-9 + (model.size() + 2) * 0.35e-9) : secondsOnPlainPath(model, events);
    }

    static double secondsOnPlainPath(CompiledModel model, double events) {
        return events * (model.size() + 2) * (model.rates.varies() ? 60e-9 : 14e-9);
    }

    @Override
    public boolean advance(CompartmentReplicate replicate, double day, long steps) {
        boolean varies = model.rates.varies();
        for (long step = 0; step < steps; step++) {
            model.tick();
            double windowEnd = Double.POSITIVE_INFINITY;
            if (varies) {
                windowEnd = bounds.openWindow(replicate);
            } else {
                replicate.hazard = model.rates.evaluate(replicate, replicate.clock, rates);
            }
            double candidate = replicate.clock + replicate.budget / replicate.hazard;
            double next = Math.min(candidate, windowEnd);
            double turn = model.events.firstChange(replicate, replicate.clock, Math.min(next, day));
            if (turn <= day) {
                replicate.spend(turn);
                replicate.stepped();
                model.events.settle(replicate, turn);
            } else if (next >= day) {
                if (varies) {
                    // A rate that has turned negative brings no candidate event, so it would otherwise go unnoticed.
                    model.rates.evaluate(replicate, day, rates);
                }
                return true;
            } else if (candidate >= windowEnd) {
                replicate.spend(windowEnd);
                replicate.window *= 2;
                replicate.stepped();
            } else {
                replicate.clock = candidate;
                if (varies) {
                    model.rates.evaluate(replicate, candidate, rates);
                }
                fire(replicate, rates, replicate.hazard);
                replicate.stepped();
                model.events.settle(replicate, candidate);
            }
        }
        return false;
    }

    /** Picks a transition in proportion to the weights and fires it, or none if thinning rejects the candidate. Then draws the next wait. */
    void fire(CompartmentReplicate replicate, double[] weights, double total) {
        double threshold = replicate.choice * total;
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += weights[j];
            if (threshold < sum) {
                model.fire(j, 1, replicate.slots());
                replicate.fired++;
                break;
            }
        }
        replicate.draw();
    }
}

package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.DirectStepper;
import io.epiloop.engine.internal.compartment.RateEnvelope;

/**
 * Gillespie's direct method with rates that vary with time, thinned inside a {@link RateEnvelope}: the plain path, which the vector
 * path matches bit for bit. A step for which the envelope has no bounds is thinned in the simple way, by {@link ExactStepper}, which
 * also finds any rate that is negative or unbounded.
 *
 * <p>A window depends on the replicate's events alone, and not on its stops. Its width grows in proportion to its length, so the
 * candidates in doubt grow with the square of that length.
 */
final class SqueezedStepper implements DirectStepper {
    /** A new window costs about as much as a candidate in doubt, so the two should come about equally often. */
    private static final double DOUBTS_WANTED = 1;

    private static final double MOST_DOUBTS = 4;
    private static final double LONGEST_DAYS = 1e15;

    /** A window that has no bounds is not shortened below this. */
    private static final double SHORTEST_UNBOUNDED_DAYS = 1.0 / 64;

    /** Relative to the day, so that a window always moves the clock. */
    private static final double SHORTEST_WINDOW = 1e-12;

    private final CompiledModel model;
    private final RateEnvelope envelope;
    private final ExactStepper simple;
    private final double[] weights;
    private final double[] rates;

    SqueezedStepper(CompiledModel model, RateEnvelope envelope) {
        this.model = model;
        this.envelope = envelope;
        this.simple = new ExactStepper(model);
        this.weights = new double[envelope.weights().size()];
        this.rates = new double[model.size()];
    }

    @Override
    public double secondsPerReplicate(double events) {
        return 1.5 * simple.secondsPerReplicate(events);
    }

    @Override
    public double steadyUntil(CompartmentReplicate replicate) {
        return Double.isNaN(weigh(replicate)) ? 0 : replicate.envelopeEnd;
    }

    @Override
    public boolean advance(CompartmentReplicate replicate, double day, long steps) {
        for (long step = 0; step < steps; step++) {
            double hazard = weigh(replicate);
            if (Double.isNaN(hazard) ? simple.advance(replicate, day, 1) : step(replicate, hazard, day)) {
                return true;
            }
        }
        return false;
    }

    /** Returns true, and takes no step, if nothing happens before the day. */
    private boolean step(CompartmentReplicate replicate, double hazard, double day) {
        model.tick();
        replicate.hazard = hazard;
        double candidate = replicate.clock + replicate.budget / hazard;
        double next = Math.min(candidate, replicate.envelopeEnd);
        double turn = model.events.firstChange(replicate, replicate.clock, Math.min(next, day));
        if (turn <= day) {
            replicate.spend(turn);
        } else if (next >= day) {
            return true;
        } else if (candidate >= replicate.envelopeEnd) {
            replicate.spend(next);
        } else {
            replicate.clock = candidate;
            fire(replicate);
        }
        replicate.stepped();
        model.events.settle(replicate, replicate.clock);
        return false;
    }

    private void fire(CompartmentReplicate replicate) {
        double threshold = replicate.choice * replicate.hazard;
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            if (threshold < sum + weights[i]) {
                int transition = envelope.transitionOf(i);
                if (i < rates.length || survives(replicate, transition, threshold - sum)) {
                    model.fire(transition, 1, replicate.slots());
                    replicate.fired++;
                }
                break;
            }
            sum += weights[i];
        }
        replicate.draw();
    }

    /** Decides a candidate in doubt. Its excess is uniform over the width. */
    private boolean survives(CompartmentReplicate replicate, int transition, double excess) {
        if (doubts(replicate.envelopeEnd - replicate.clock) > MOST_DOUBTS) {
            // The counts have outgrown the window.
            replicate.envelopeEnd = 0;
        }
        model.rates.evaluate(replicate, replicate.clock, rates);
        return weights[transition] + excess < rates[transition];
    }

    /** The weights' sum, in a new window if the last one is over. */
    private double weigh(CompartmentReplicate replicate) {
        return replicate.clock < replicate.envelopeEnd
                ? envelope.weigh(model.rates, replicate.slots(), weights)
                : openWindow(replicate);
    }

    private double openWindow(CompartmentReplicate replicate) {
        double from = replicate.clock;
        double shortest = SHORTEST_WINDOW * Math.max(1, from);
        for (double days = replicate.envelopeDays; ; ) {
            days = Math.max(days, shortest);
            replicate.envelopeEnd = from + days;
            envelope.bound(replicate.slots(), from, replicate.envelopeEnd);
            double hazard = envelope.weigh(model.rates, replicate.slots(), weights);
            if (Double.isNaN(hazard)) {
                if (days <= Math.max(shortest, SHORTEST_UNBOUNDED_DAYS)) {
                    replicate.envelopeDays = SHORTEST_UNBOUNDED_DAYS;
                    return hazard;
                }
                days /= 2;
                continue;
            }
            double doubts = doubts(days);
            double better = Math.min(LONGEST_DAYS, days * Math.min(2, Math.sqrt(DOUBTS_WANTED / doubts)));
            if (doubts <= MOST_DOUBTS || days == shortest) {
                replicate.envelopeDays = better;
                return hazard;
            }
            days = better;
        }
    }

    /** The mean number of candidates in doubt over some days, at the latest weights. */
    private double doubts(double days) {
        double width = 0;
        for (int i = rates.length; i < weights.length; i++) {
            width += weights[i];
        }
        return width * days;
    }
}

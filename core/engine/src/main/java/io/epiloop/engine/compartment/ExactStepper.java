package io.epiloop.engine.compartment;

/**
 * Gillespie's direct method, one replicate at a time: the plain path, which {@link LaneRunner} matches bit for bit.
 *
 * <p>Rates that vary with time are thinned (Lewis and Shedler, 1979): candidates come at a rate that bounds their sum
 * over a window, and one that falls above the true sum is dropped.
 */
final class ExactStepper implements Stepper {
    private final Kinetics kinetics;
    private final RateBounds bounds;
    private final double[] rates;

    ExactStepper(Kinetics kinetics) {
        this.kinetics = kinetics;
        this.bounds = new RateBounds(kinetics);
        this.rates = new double[kinetics.size()];
    }

    @Override
    public void advance(Population population, double day) {
        advance(population, day, Long.MAX_VALUE);
    }

    /** Returns false if the steps ran out before the day. */
    boolean advance(Population population, double day, long steps) {
        boolean varies = kinetics.rates.varies();
        for (long step = 0; step < steps; step++) {
            kinetics.tick();
            double windowEnd = Double.POSITIVE_INFINITY;
            if (varies) {
                windowEnd = bounds.openWindow(population);
            } else {
                population.hazard = kinetics.rates.evaluate(population, population.clock, rates);
            }
            double candidate = population.clock + population.budget / population.hazard;
            double next = Math.min(candidate, windowEnd);
            double turn = kinetics.events.firstChange(population, population.clock, Math.min(next, day));
            if (turn <= day) {
                population.spend(turn);
                population.stepped();
                kinetics.events.settle(population, turn);
            } else if (next >= day) {
                if (varies) {
                    // Only to catch a rate that has gone negative, which brings no candidate.
                    kinetics.rates.evaluate(population, day, rates);
                }
                return true;
            } else if (candidate >= windowEnd) {
                population.spend(windowEnd);
                population.window *= 2;
                population.stepped();
            } else {
                population.clock = candidate;
                if (varies) {
                    kinetics.rates.evaluate(population, candidate, rates);
                }
                fire(population, rates, population.hazard);
                population.stepped();
                kinetics.events.settle(population, candidate);
            }
        }
        return false;
    }

    /** Fires the transition on which the population's choice falls, if it falls on one, and draws afresh. */
    void fire(Population population, double[] weights, double total) {
        double threshold = population.choice * total;
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += weights[j];
            if (threshold < sum) {
                kinetics.fire(j, 1, population.slots());
                population.fired++;
                break;
            }
        }
        population.draw();
    }
}

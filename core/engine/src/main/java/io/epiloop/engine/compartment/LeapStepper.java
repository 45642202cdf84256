package io.epiloop.engine.compartment;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.random.Poisson;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;

/**
 * Adaptive tau-leaping that takes exact steps where counts are small.
 *
 * <p>A leap has two halves. The first draws Poisson counts at the starting rates a; the second at 2a* − a, where a*
 * are the rates after the first. This is the θ-trapezoidal method with θ = ½ (Hu, Li and Min, "A weak second order
 * tau-leaping method for chemical kinetic systems", 2011). Its means and variances are right to second order, where
 * plain leaping would lose a tenth of an epidemic's growth over a hundred days.
 */
final class LeapStepper implements Stepper {
    /** A leap costs about as much as this many exact steps. */
    private static final double FEWEST_EVENTS_PER_LEAP = 8;

    private static final int EXACT_STEPS_AT_A_TIME = 16;

    private final Kinetics kinetics;
    private final ExactStepper exact;
    private final LeapSize size;
    private final double[] rates;
    private final double[] leaping;
    private final double[] critical;
    private final double[] halfway;
    private final double[] before;

    LeapStepper(Kinetics kinetics, double tolerance) {
        this.kinetics = kinetics;
        this.exact = new ExactStepper(kinetics);
        this.size = new LeapSize(kinetics, tolerance);
        rates = new double[kinetics.size()];
        leaping = new double[kinetics.size()];
        critical = new double[kinetics.size()];
        halfway = new double[kinetics.size()];
        before = new double[kinetics.rates.slotCount()];
    }

    @Override
    public void advance(Population population, double day) {
        while (population.clock < day) {
            kinetics.tick();
            if (!leap(population, day) && exact.advance(population, day, EXACT_STEPS_AT_A_TIME)) {
                population.spend(day);
            }
        }
    }

    /** Returns false, with nothing changed, if exact steps would do better. */
    private boolean leap(Population population, double day) {
        double[] slots = population.slots();
        double start = population.clock;
        kinetics.rates.evaluate(population, start, rates);
        double leapingTotal = 0;
        double criticalTotal = 0;
        for (int j = 0; j < rates.length; j++) {
            critical[j] = rates[j] > 0 && size.isCritical(j, slots) ? rates[j] : 0;
            leaping[j] = rates[j] - critical[j];
            leapingTotal += leaping[j];
            criticalTotal += critical[j];
        }
        double shortest = FEWEST_EVENTS_PER_LEAP / leapingTotal;
        if (criticalTotal * shortest > 1) {
            return false;
        }
        double criticalDay = start + population.budget / criticalTotal;
        double limit = Math.min(day, start + size.byCounts(slots, leaping));
        // The size must not depend on when the critical transition is due, or that transition's wait would be biased.
        for (; limit - start >= shortest && limit > start; limit = start + (limit - start) / 2) {
            if (size.isCalm(population, rates, limit)) {
                double end = Math.min(limit, criticalDay);
                end = Math.min(end, kinetics.events.firstChange(population, start, end));
                if (draw(population, start, end)) {
                    finish(population, end, end == criticalDay, criticalTotal);
                    return true;
                }
            }
            if (limit == Math.nextUp(start)) {
                break;
            }
        }
        return false;
    }

    /** Returns false, with the counts as they were, if one would go negative; the error control makes that rare. */
    private boolean draw(Population population, double start, double end) {
        double[] slots = population.slots();
        System.arraycopy(slots, 0, before, 0, slots.length);
        long firedBefore = population.fired;
        double half = (end - start) / 2;
        if (drawHalf(population, leaping, half)) {
            kinetics.rates.evaluate(population, start + half, halfway);
            for (int j = 0; j < halfway.length; j++) {
                halfway[j] = leaping[j] > 0 ? 2 * halfway[j] - leaping[j] : 0;
            }
            if (drawHalf(population, halfway, half)) {
                return true;
            }
        }
        System.arraycopy(before, 0, slots, 0, slots.length);
        population.fired = firedBefore;
        return false;
    }

    private boolean drawHalf(Population population, double[] at, double days) {
        double[] slots = population.slots();
        for (int j = 0; j < at.length; j++) {
            if (at[j] > 0) {
                double times = Poisson.sample(population.random, Math.min(at[j] * days, 2 * Limits.COUNT));
                kinetics.fire(j, times, slots);
                population.fired += (long) times;
            }
        }
        boolean valid = true;
        for (int slot : kinetics.stateSlots) {
            valid &= slots[slot] >= 0;
            if (slots[slot] > Limits.COUNT) {
                throw new SimulationException(
                        population.index,
                        population.clock,
                        "a count has passed " + Numbers.text(Limits.COUNT) + "; the model grows without bound");
            }
        }
        return valid;
    }

    private void finish(Population population, double end, boolean criticalFires, double criticalTotal) {
        population.hazard = criticalTotal;
        population.spend(end);
        population.stepped();
        if (criticalFires) {
            for (int j = 0; j < critical.length; j++) {
                critical[j] = critical[j] > 0 && kinetics.rates.canFire(j, population.slots()) ? critical[j] : 0;
            }
            exact.fire(population, critical, criticalTotal);
        }
        kinetics.events.settle(population, end);
    }
}

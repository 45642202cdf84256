package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.Stepper;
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
public final class LeapStepper implements Stepper {
    /** A leap costs about as much as this many exact steps. */
    private static final double FEWEST_EVENTS_PER_LEAP = 8;

    private static final int EXACT_STEPS_AT_A_TIME = 16;

    private final CompiledModel model;
    private final ExactStepper exact;
    private final LeapSize size;
    private final double[] rates;
    private final double[] leaping;
    private final double[] critical;
    private final double[] halfway;
    private final double[] before;

    LeapStepper(CompiledModel model) {
        this.model = model;
        this.exact = new ExactStepper(model);
        this.size = new LeapSize(model, model.simulation.tolerance());
        rates = new double[model.size()];
        leaping = new double[model.size()];
        critical = new double[model.size()];
        halfway = new double[model.size()];
        before = new double[model.rates.slotCount()];
    }

    @Override
    public void advance(CompartmentReplicate replicate, double day) {
        while (replicate.clock < day) {
            model.tick();
            if (!leap(replicate, day) && exact.advance(replicate, day, EXACT_STEPS_AT_A_TIME)) {
                replicate.spend(day);
            }
        }
    }

    @Override
    public double secondsPerReplicate(double events) {
        return seconds(model, events);
    }

    /** What leaping would cost, whatever the model's own method is. */
    public static double seconds(CompiledModel model, double events) {
        return Math.min(
                ExactStepper.secondsOnPlainPath(model, events), model.simulation.days() * (model.size() + 2) * 0.7e-6);
    }

    /** Returns false, with nothing changed, if exact steps would do better. */
    private boolean leap(CompartmentReplicate replicate, double day) {
        double[] slots = replicate.slots();
        double start = replicate.clock;
        model.rates.evaluate(replicate, start, rates);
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
        double criticalDay = start + replicate.budget / criticalTotal;
        double limit = Math.min(day, start + size.byCounts(slots, leaping));
        // The size must not depend on when the critical transition is due, or that transition's wait would be biased.
        for (; limit - start >= shortest && limit > start; limit = start + (limit - start) / 2) {
            if (size.isCalm(replicate, rates, limit)) {
                double end = Math.min(limit, criticalDay);
                end = Math.min(end, model.events.firstChange(replicate, start, end));
                if (draw(replicate, start, end)) {
                    finish(replicate, end, end == criticalDay, criticalTotal);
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
    private boolean draw(CompartmentReplicate replicate, double start, double end) {
        double[] slots = replicate.slots();
        System.arraycopy(slots, 0, before, 0, slots.length);
        long firedBefore = replicate.fired;
        double half = (end - start) / 2;
        if (drawHalf(replicate, leaping, half)) {
            model.rates.evaluate(replicate, start + half, halfway);
            for (int j = 0; j < halfway.length; j++) {
                halfway[j] = leaping[j] > 0 ? 2 * halfway[j] - leaping[j] : 0;
            }
            if (drawHalf(replicate, halfway, half)) {
                return true;
            }
        }
        System.arraycopy(before, 0, slots, 0, slots.length);
        replicate.fired = firedBefore;
        return false;
    }

    private boolean drawHalf(CompartmentReplicate replicate, double[] at, double days) {
        double[] slots = replicate.slots();
        for (int j = 0; j < at.length; j++) {
            if (at[j] > 0) {
                double times = Poisson.sample(replicate.random, Math.min(at[j] * days, 2 * Limits.COUNT));
                model.fire(j, times, slots);
                replicate.fired += (long) times;
            }
        }
        boolean valid = true;
        for (int slot : model.stateSlots) {
            valid &= slots[slot] >= 0;
            if (slots[slot] > Limits.COUNT) {
                throw new SimulationException(
                        replicate.index,
                        replicate.clock,
                        "a count has passed " + Numbers.text(Limits.COUNT) + "; the model grows without bound");
            }
        }
        return valid;
    }

    private void finish(CompartmentReplicate replicate, double end, boolean criticalFires, double criticalTotal) {
        replicate.hazard = criticalTotal;
        replicate.spend(end);
        replicate.stepped();
        if (criticalFires) {
            for (int j = 0; j < critical.length; j++) {
                critical[j] = critical[j] > 0 && model.rates.canFire(j, replicate.slots()) ? critical[j] : 0;
            }
            exact.fire(replicate, critical, criticalTotal);
        }
        model.events.settle(replicate, end);
    }
}

package io.epiloop.engine.compartment;

import io.epiloop.scenario.Simulation;

/**
 * Explicit Euler steps that end on the multiples of a fixed step. All flows use the state at the start of the step. A
 * timed or delayed event between two multiples splits that step, and conditions are looked at when a step ends.
 */
final class EulerStepper implements Stepper {
    private final Kinetics kinetics;
    private final double stepDays;
    private final Flows flows;
    private double flowed;

    EulerStepper(Kinetics kinetics, double stepDays) {
        this.kinetics = kinetics;
        this.stepDays = stepDays;
        this.flows = new Flows(kinetics);
    }

    @Override
    public void advance(Population population, double day) {
        double[] slots = population.slots();
        while (population.clock < day) {
            kinetics.tick();
            // The margin absorbs the rounding of days to nine decimals.
            double next = Simulation.snap((Math.floor(population.clock / stepDays + 1e-3) + 1) * stepDays);
            double end = next > day - 1e-3 * stepDays ? day : next;
            end = Math.min(end, kinetics.events.nextDueDay(population));
            double days = end - population.clock;
            double[] perDay = flows.overStep(population, population.clock, days);
            for (int j = 0; j < perDay.length; j++) {
                kinetics.fire(j, perDay[j] * days, slots);
                flowed += Math.abs(perDay[j]) * days;
            }
            for (int slot : kinetics.stateSlots) {
                slots[slot] = kinetics.countsMayBeNegative ? slots[slot] : Math.max(0, slots[slot]);
            }
            population.clock = end;
            kinetics.events.settle(population, end);
        }
    }

    /** The sum of all flows so far: how many events the stochastic model would have on this course. */
    double flowed() {
        return flowed;
    }
}

package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.Stepper;
import io.epiloop.scenario.Simulation;

/**
 * Explicit Euler steps that end on the multiples of a fixed step. All flows use the state at the start of the step. A
 * timed or delayed event between two multiples splits that step, and conditions are looked at when a step ends.
 */
public final class EulerStepper implements Stepper {
    private final CompiledModel model;
    private final double stepDays;
    private final DeterministicFlows flows;
    private double flowed;

    EulerStepper(CompiledModel model) {
        this(model, model.simulation.stepDays());
    }

    public EulerStepper(CompiledModel model, double stepDays) {
        this.model = model;
        this.stepDays = stepDays;
        this.flows = new DeterministicFlows(model);
    }

    @Override
    public void advance(CompartmentReplicate replicate, double day) {
        double[] slots = replicate.slots();
        while (replicate.clock < day) {
            model.tick();
            // The margin absorbs the rounding of days to nine decimals.
            double next = Simulation.snap((Math.floor(replicate.clock / stepDays + 1e-3) + 1) * stepDays);
            double end = next > day - 1e-3 * stepDays ? day : next;
            end = Math.min(end, model.events.nextDueDay(replicate));
            double days = end - replicate.clock;
            for (double perDay : flows.step(replicate, replicate.clock, days)) {
                flowed += Math.abs(perDay) * days;
            }
            for (int slot : model.stateSlots) {
                slots[slot] = model.countsMayBeNegative ? slots[slot] : Math.max(0, slots[slot]);
            }
            replicate.clock = end;
            model.events.settle(replicate, end);
        }
    }

    @Override
    public double secondsPerReplicate(double events) {
        return model.simulation.days() / stepDays * (model.size() + 2) * 15e-9;
    }

    /** The sum of all flows so far: how many events the stochastic model would have on this course. */
    public double flowed() {
        return flowed;
    }
}

package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.Stepper;
import org.hipparchus.exception.MathRuntimeException;

/**
 * Method {@code ode}: the model's differential equations, solved from each stop or event to the next.
 */
final class OdeStepper implements Stepper {
    private static final int MOST_EVENTS_BETWEEN_STOPS = 100_000;

    private final CompiledModel model;
    private final OdeEquations equations;
    private final OdeAlgorithm algorithm;

    OdeStepper(CompiledModel model) {
        this.model = model;
        this.equations = new OdeEquations(model);
        this.algorithm = model.simulation.isSparse() ? new SinglePassOde(equations) : new CrossCheckedOde(equations);
    }

    @Override
    public void advance(CompartmentReplicate replicate, double day) {
        algorithm.passStop();
        var unused = equations.takeNonsense();
        for (int turns = 0; replicate.clock < day; turns++) {
            if (turns > MOST_EVENTS_BETWEEN_STOPS) {
                throw new SimulationException(replicate.index, replicate.clock, "a condition changes without end");
            }
            double end = Math.min(day, model.events.firstChange(replicate, replicate.clock, day));
            if (OdeEquations.isInstant(replicate.clock, end)) {
                equations.show(
                        equations.afterInstant(replicate, equations.counts(replicate), replicate.clock, end),
                        replicate);
            } else {
                equations.checkRates(replicate, replicate.clock);
                double reached = integrate(replicate, end);
                if (reached == end) {
                    equations.checkRates(replicate, end);
                }
                end = reached;
            }
            replicate.clock = end;
            model.events.settle(replicate, end);
        }
    }

    @Override
    public double secondsPerReplicate(double events) {
        return Math.min(model.simulation.days(), 1e5) * (model.size() + 2) * 1e-6;
    }

    private double integrate(CompartmentReplicate replicate, double end) {
        try {
            return algorithm.integrate(replicate, end);
        } catch (MathRuntimeException e) {
            throw new SimulationException(
                    replicate.index,
                    replicate.clock,
                    "method ode cannot go on: the model"
                            + " grows without bound, or has rates too far apart or too abrupt; try method leap or euler");
        }
    }
}

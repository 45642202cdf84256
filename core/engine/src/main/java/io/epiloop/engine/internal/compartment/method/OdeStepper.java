package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.Stepper;
import org.hipparchus.exception.MathRuntimeException;

/**
 * Method {@code ode}: the model's differential equations, solved from each stop or event to the next.
 *
 * <p>A replicate starts on the quick pass of {@link OdeSolver}. When that raises a doubt, the careful pass runs beside
 * it, until the two agree again or {@link OdeCrossCheck} finds the quick one wrong. From then on only the careful pass
 * runs. So a published result keeps every digit unless it is wrong.
 */
final class OdeStepper implements Stepper {
    private static final int MOST_EVENTS_BETWEEN_STOPS = 100_000;

    private final CompiledModel model;
    private final OdeTolerance tolerance;
    private final OdeSolver solver;

    OdeStepper(CompiledModel model) {
        this.model = model;
        this.tolerance = OdeTolerance.of(model.definition, model.simulation.tolerance());
        this.solver = new OdeSolver(model, this.tolerance);
    }

    @Override
    public void advance(CompartmentReplicate replicate, double day) {
        solver.passStop();
        for (int turns = 0; replicate.clock < day; turns++) {
            if (turns > MOST_EVENTS_BETWEEN_STOPS) {
                throw new SimulationException(replicate.index, replicate.clock, "a condition changes without end");
            }
            double end = Math.min(day, model.events.firstChange(replicate, replicate.clock, day));
            if (OdeSolver.isInstant(replicate.clock, end)) {
                solver.show(solver.afterInstant(replicate, solver.counts(replicate), replicate.clock, end), replicate);
            } else {
                solver.checkRates(replicate, replicate.clock);
                OdeSolver.Solution solution = solve(replicate, end);
                solver.show(solution.counts(), replicate);
                if (solution.day() == end) {
                    solver.checkRates(replicate, end);
                }
                end = solution.day();
            }
            replicate.clock = end;
            model.events.settle(replicate, end);
        }
    }

    @Override
    public double secondsPerReplicate(double events) {
        return Math.min(model.simulation.days(), 1e5) * (model.size() + 2) * 1e-6;
    }

    private OdeSolver.Solution solve(CompartmentReplicate replicate, double end) {
        double[] counts = solver.counts(replicate);
        OdeCrossCheck check = replicate.memory instanceof OdeCrossCheck kept
                ? kept
                : new OdeCrossCheck(counts.length, !model.countsMayBeNegative);
        replicate.memory = check;
        double[] carefulStart = check.start(counts);
        if (!check.trustsQuickPass()) {
            return carefully(replicate, carefulStart, end);
        }
        OdeSolver.Solution quick;
        try {
            quick = solver.quickly(replicate, counts, end);
        } catch (MathRuntimeException e) {
            check.distrustQuickPass();
            return carefully(replicate, carefulStart, end);
        }
        return quick.isDoubtful() || check.isUnderWay()
                ? check.choose(quick, carefully(replicate, carefulStart, quick.day()), tolerance)
                : quick;
    }

    private OdeSolver.Solution carefully(CompartmentReplicate replicate, double[] counts, double end) {
        try {
            return solver.carefully(replicate, counts, end);
        } catch (MathRuntimeException e) {
            throw new SimulationException(
                    replicate.index,
                    replicate.clock,
                    "method ode cannot go on: the model"
                            + " grows without bound, or has rates too far apart or too abrupt; try method leap or euler");
        }
    }
}

package io.epiloop.engine.compartment;

import io.epiloop.engine.SimulationException;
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

    private final Kinetics kinetics;
    private final OdeTolerance tolerance;
    private final OdeSolver solver;

    OdeStepper(Kinetics kinetics, double tolerance) {
        this.kinetics = kinetics;
        this.tolerance = OdeTolerance.of(kinetics.model, tolerance);
        this.solver = new OdeSolver(kinetics, this.tolerance);
    }

    @Override
    public void advance(Population population, double day) {
        solver.passStop();
        for (int turns = 0; population.clock < day; turns++) {
            if (turns > MOST_EVENTS_BETWEEN_STOPS) {
                throw new SimulationException(population.index, population.clock, "a condition changes without end");
            }
            double end = Math.min(day, kinetics.events.firstChange(population, population.clock, day));
            if (OdeSolver.isInstant(population.clock, end)) {
                solver.show(
                        solver.afterInstant(population, solver.counts(population), population.clock, end), population);
            } else {
                solver.checkRates(population, population.clock);
                OdeSolver.Solution solution = solve(population, end);
                solver.show(solution.counts(), population);
                if (solution.day() == end) {
                    solver.checkRates(population, end);
                }
                end = solution.day();
            }
            population.clock = end;
            kinetics.events.settle(population, end);
        }
    }

    private OdeSolver.Solution solve(Population population, double end) {
        double[] counts = solver.counts(population);
        if (population.crossCheck == null) {
            population.crossCheck = new OdeCrossCheck(counts.length, !kinetics.countsMayBeNegative);
        }
        OdeCrossCheck check = population.crossCheck;
        double[] carefulStart = check.start(counts);
        if (!check.trustsQuickPass()) {
            return carefully(population, carefulStart, end);
        }
        OdeSolver.Solution quick;
        try {
            quick = solver.quickly(population, counts, end);
        } catch (MathRuntimeException e) {
            check.distrustQuickPass();
            return carefully(population, carefulStart, end);
        }
        return quick.isDoubtful() || check.isUnderWay()
                ? check.choose(quick, carefully(population, carefulStart, quick.day()), tolerance)
                : quick;
    }

    private OdeSolver.Solution carefully(Population population, double[] counts, double end) {
        try {
            return solver.carefully(population, counts, end);
        } catch (MathRuntimeException e) {
            throw new SimulationException(
                    population.index,
                    population.clock,
                    "method ode cannot go on: the model"
                            + " grows without bound, or has rates too far apart or too abrupt; try method leap or euler");
        }
    }
}

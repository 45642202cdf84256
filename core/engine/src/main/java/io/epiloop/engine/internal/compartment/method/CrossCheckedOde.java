package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import org.hipparchus.exception.MathRuntimeException;

/**
 * The dense algorithm of method {@code ode}.
 *
 * <p>A replicate starts on the quick pass of {@link OdeSolver}. When that raises a doubt, the careful pass runs beside
 * it, until the two agree again or {@link OdeCrossCheck} finds the quick one wrong. From then on only the careful pass
 * runs. So a published result keeps every digit unless it is wrong.
 */
final class CrossCheckedOde implements OdeAlgorithm {
    private final OdeEquations equations;
    private final OdeSolver solver;

    CrossCheckedOde(OdeEquations equations) {
        this.equations = equations;
        this.solver = new OdeSolver(equations);
    }

    @Override
    public void passStop() {
        solver.passStop();
    }

    @Override
    public double integrate(CompartmentReplicate replicate, double end) {
        OdeSolver.Solution solution = solve(replicate, end);
        equations.show(solution.counts(), replicate);
        return solution.day();
    }

    private OdeSolver.Solution solve(CompartmentReplicate replicate, double end) {
        double[] counts = equations.counts(replicate);
        OdeCrossCheck check = replicate.memory instanceof OdeCrossCheck kept
                ? kept
                : new OdeCrossCheck(counts.length, !equations.model.countsMayBeNegative);
        replicate.memory = check;
        double[] carefulStart = check.start(counts);
        if (!check.trustsQuickPass()) {
            return solver.carefully(replicate, carefulStart, end);
        }
        OdeSolver.Solution quick;
        try {
            quick = solver.quickly(replicate, counts, end);
        } catch (MathRuntimeException e) {
            check.distrustQuickPass();
            return solver.carefully(replicate, carefulStart, end);
        }
        return quick.doubt() != OdeSolver.Doubt.NONE || check.isUnderWay()
                ? check.choose(
                        counts,
                        quick,
                        carefulStart,
                        solver.carefully(replicate, carefulStart, quick.day()),
                        equations.tolerance)
                : quick;
    }
}

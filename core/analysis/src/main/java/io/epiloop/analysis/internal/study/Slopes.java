package io.epiloop.analysis.internal.study;

import io.epiloop.analysis.internal.study.SmoothProblem.Values;
import io.epiloop.control.internal.solver.Linearisation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The values of a {@link SmoothProblem} at one point, and their slopes by finite differences.
 *
 * @param objective by function, then variable; {@code constraints} likewise
 */
record Slopes(Values values, double[][] objective, double[][] constraints) {
    /** The point itself, and then one neighbour along each axis, or two if the problem is rough. All lie in the cube. */
    static List<double[]> points(SmoothProblem problem, double[] point) {
        double step = problem.differenceStep();
        List<double[]> points = new ArrayList<>(List.of(point));
        for (int axis = 0; axis < point.length; axis++) {
            if (problem.isRough()) {
                points.add(along(point, axis, step));
                points.add(along(point, axis, -step));
            } else {
                points.add(along(point, axis, point[axis] + step <= 1 ? step : -step));
            }
        }
        return points;
    }

    private static double[] along(double[] point, int axis, double step) {
        double[] moved = point.clone();
        moved[axis] = Math.max(0, Math.min(1, point[axis] + step));
        return moved;
    }

    /** From what was measured at the {@link #points}. */
    static Slopes of(List<double[]> points, List<Values> measured) {
        return new Slopes(
                measured.get(0),
                differences(points, measured, Values::objective),
                differences(points, measured, Values::constraints));
    }

    private static double[][] differences(
            List<double[]> points, List<Values> measured, Function<Values, double[]> part) {
        int dimension = points.get(0).length;
        boolean isCentral = points.size() > 1 + dimension;
        double[][] slopes = new double[part.apply(measured.get(0)).length][dimension];
        for (int axis = 0; axis < dimension; axis++) {
            int one = isCentral ? 1 + 2 * axis : 1 + axis;
            int other = isCentral ? one + 1 : 0;
            double run = points.get(one)[axis] - points.get(other)[axis];
            for (int i = 0; i < slopes.length; i++) {
                double slope = (part.apply(measured.get(one))[i] - part.apply(measured.get(other))[i]) / run;
                slopes[i][axis] = Double.isFinite(slope) ? slope : 0;
            }
        }
        return slopes;
    }

    /** The values after a step, if the functions were linear. */
    Values after(double[] step) {
        return new Values(
                after(values.objective(), objective, step), after(values.constraints(), constraints, step), Double.NaN);
    }

    private static double[] after(double[] levels, double[][] slopes, double[] step) {
        return Vectors.of(
                levels.length, i -> levels[i] + Vectors.sum(step.length, axis -> slopes[i][axis] * step[axis]));
    }

    /** The largest slope of the cost along any axis. */
    double steepest() {
        int highest = Vectors.ascendingOrder(values.objective())[objective.length - 1];
        return Arrays.stream(objective[highest]).map(Math::abs).max().orElseThrow();
    }

    /**
     * The problem with one more variable, the change in the cost, which is minimised. Each function of the objective becomes a
     * constraint that lies below it, and those come first. The cost is divided by the scale.
     */
    Linearisation withCostAsAVariable(double scale) {
        int dimension = objective[0].length;
        double cost = values.cost();
        double[] levels = new double[objective.length + constraints.length];
        double[][] jacobian = new double[levels.length][];
        for (int i = 0; i < objective.length; i++) {
            double[] row = objective[i];
            levels[i] = (values.objective()[i] - cost) / scale;
            jacobian[i] = Vectors.of(dimension + 1, axis -> axis < dimension ? row[axis] / scale : -1);
        }
        for (int i = 0; i < constraints.length; i++) {
            levels[objective.length + i] = values.constraints()[i];
            jacobian[objective.length + i] = Arrays.copyOf(constraints[i], dimension + 1);
        }
        return new Linearisation(0, levels, Vectors.of(dimension + 1, axis -> axis < dimension ? 0 : 1), jacobian);
    }
}

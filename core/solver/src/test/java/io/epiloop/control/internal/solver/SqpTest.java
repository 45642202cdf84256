package io.epiloop.control.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class SqpTest {
    @Test
    void findsTheFloorOfRosenbrocksValley() {
        Sqp.Result result = solve(
                x -> new double[] {100 * Math.pow(x[1] - x[0] * x[0], 2) + Math.pow(1 - x[0], 2)}, -5, 5, -1.2, 1);
        assertThat(result.point()).containsExactly(new double[] {1, 1}, within(1e-3));
    }

    /** The nearest point of the unit disc to (3, 4) is (0.6, 0.8). */
    @Test
    void stopsOnACurvedConstraint() {
        Sqp.Result result = solve(
                x -> new double[] {Math.pow(x[0] - 3, 2) + Math.pow(x[1] - 4, 2), x[0] * x[0] + x[1] * x[1] - 1},
                -5,
                5,
                -2,
                1);
        assertThat(result.point()).containsExactly(new double[] {0.6, 0.8}, within(1e-4));
    }

    /** By the inequality of the means, x + 2y + 4z is least at (2, 1, 0.5) where xyz is 1. */
    @Test
    void minimisesALinearObjective() {
        Sqp.Result result =
                solve(x -> new double[] {x[0] + 2 * x[1] + 4 * x[2], 1 - x[0] * x[1] * x[2]}, 0.1, 5, 3, 3, 3);
        assertThat(result.point()).containsExactly(new double[] {2, 1, 0.5}, within(1e-3));
        assertThat(result.at().violation()).isLessThan(1e-8);
    }

    @Test
    void breaksAnImpossibleConstraintLeast() {
        Sqp.Result result = solve(x -> new double[] {x[0] + x[1], 1 + Math.pow(x[0] - 2, 2)}, 0, 5, 4, 4);
        assertThat(result.point()).containsExactly(new double[] {2, 0}, within(1e-3));
    }

    /** The function gives the objective, then the constraints. */
    private static Sqp.Result solve(UnaryOperator<double[]> function, double min, double max, double... start) {
        int n = start.length;
        Sqp.Problem problem = (point, withDerivatives) -> {
            double[] values = function.apply(point);
            double[][] slopes = new double[values.length][n];
            for (int v = 0; v < n; v++) {
                double[] above = point.clone();
                double[] below = point.clone();
                above[v] += 1e-6;
                below[v] -= 1e-6;
                for (int i = 0; i < values.length; i++) {
                    slopes[i][v] = (function.apply(above)[i] - function.apply(below)[i]) / 2e-6;
                }
            }
            double[] constraints = Arrays.copyOfRange(values, 1, values.length);
            return withDerivatives
                    ? new Linearisation(values[0], constraints, slopes[0], Arrays.copyOfRange(slopes, 1, slopes.length))
                    : Linearisation.ofValues(values[0], constraints);
        };
        double[] lower = new double[n];
        double[] upper = new double[n];
        Arrays.fill(lower, min);
        Arrays.fill(upper, max);
        return new Sqp(problem, lower, upper, Sqp.Settings.DEFAULT).minimise(start);
    }
}

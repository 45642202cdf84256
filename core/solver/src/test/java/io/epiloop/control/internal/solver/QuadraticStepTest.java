package io.epiloop.control.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class QuadraticStepTest {
    private static final double ERROR = 1e-6;

    /** The problem is strictly convex, so the Karush–Kuhn–Tucker conditions hold at its minimum and nowhere else. */
    @Test
    void randomProblemsMeetTheConditionsOfOptimality() {
        Random random = new Random(1);
        int givenUp = 0;
        for (int trial = 0; trial < 500; trial++) {
            int n = 1 + random.nextInt(12);
            int m = random.nextInt(40);
            double[][] hessian = DampedBfgs.initial(n, 0.01);
            for (int k = 0; k < n; k++) {
                double[] factor = random.doubles(n, -1, 1).toArray();
                for (int i = 0; i < n; i++) {
                    Linearisation.addScaled(hessian[i], factor[i], factor);
                }
            }
            double[][] jacobian = new double[m][];
            for (int i = 0; i < m; i++) {
                jacobian[i] =
                        i % 5 == 4 ? jacobian[i - 1] : random.doubles(n, -1, 1).toArray();
            }
            Linearisation at = new Linearisation(
                    0,
                    random.doubles(m, -1, 0.5).toArray(),
                    random.doubles(n, -3, 3).toArray(),
                    jacobian);
            double[] lower = random.doubles(n, -1, 0).toArray();
            double[] upper = random.doubles(n, 0, 1).toArray();
            double[] penalties =
                    random.doubles(m, 0.1, trial % 2 == 0 ? 3 : 1000).toArray();

            QuadraticStep.Solution solution =
                    QuadraticStep.solve(hessian, at, lower, upper, penalties).orElseThrow();

            double[] step = solution.step();
            for (int i = 0; i < m; i++) {
                double value = at.constraints()[i] + Linearisation.dot(jacobian[i], step);
                assertThat(solution.multipliers()[i])
                        .isBetween(
                                (value > ERROR ? penalties[i] : 0) - ERROR,
                                (value < -ERROR ? 0 : penalties[i]) + ERROR);
                givenUp += value > ERROR ? 1 : 0;
            }
            double[] slope = at.lagrangianGradient(solution.multipliers());
            for (int v = 0; v < n; v++) {
                double downhill = step[v] - slope[v] - Linearisation.dot(hessian[v], step);
                assertThat(Math.max(lower[v], Math.min(upper[v], downhill))).isCloseTo(step[v], within(ERROR));
            }
        }
        assertThat(givenUp).isGreaterThan(100);
    }

    @Test
    void anIndefiniteHessianGivesNoStep() {
        Linearisation at = new Linearisation(0, new double[0], new double[2], new double[0][]);
        double[][] saddle = {{1, 2}, {2, 1}};
        assertThat(QuadraticStep.solve(saddle, at, new double[2], new double[2], new double[0]))
                .isEmpty();
    }
}

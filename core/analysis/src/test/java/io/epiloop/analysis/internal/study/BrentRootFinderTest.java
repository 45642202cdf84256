package io.epiloop.analysis.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.Test;

class BrentRootFinderTest {
    /** The points that were asked for, and then the root. The finder is rebuilt from its state after each value. */
    private static List<Double> path(DoubleUnaryOperator function, double min, double max, double tolerance) {
        List<Double> path = new ArrayList<>();
        BrentRootFinder finder =
                BrentRootFinder.start(min, function.applyAsDouble(min), max, function.applyAsDouble(max), tolerance);
        while (!finder.hasConverged()) {
            path.add(finder.ask());
            finder.tell(function.applyAsDouble(finder.ask()));
            finder = new BrentRootFinder(finder.state());
        }
        path.add(finder.ask());
        return path;
    }

    /** Wallis's cubic x³ − 2x − 5 has its root at 2.0945514815423. Bisection would need 40 steps. */
    @Test
    void findsASmoothRootFarFasterThanBisection() {
        List<Double> path = path(x -> x * x * x - 2 * x - 5, 2, 3, 1e-12);
        assertThat(path).hasSizeLessThan(10);
        assertThat(path.get(path.size() - 1)).isCloseTo(2.0945514815423, within(3e-12));
    }

    @Test
    void asksForThePointsOfHipparchusOnSmoothFlatSteppedAndNoisyFunctions() {
        Random random = new Random(1);
        for (int i = 0; i < 500; i++) {
            double root = i == 0 ? 0.5 : 0.05 + 0.9 * random.nextDouble();
            double sign = i % 2 == 0 ? 1 : -1;
            double tolerance = i % 3 == 0 ? 1e-3 : 1e-7;
            for (DoubleUnaryOperator shape : List.<DoubleUnaryOperator>of(
                    x -> x,
                    x -> Math.expm1(20 * x),
                    x -> Math.pow(x, 9),
                    Math::cbrt,
                    Math::signum,
                    x -> Math.floor(30 * x) + 0.5,
                    x -> Math.abs(x) < 0.01 ? 0 : Math.tanh(5 * x),
                    x -> x + 0.04 * Math.sin(1e4 * x))) {
                DoubleUnaryOperator function = x -> sign * shape.applyAsDouble(x - root);
                List<Double> expected = new ArrayList<>();
                double found = new BrentSolver(0, tolerance, 0)
                        .solve(
                                10_000,
                                x -> {
                                    if (x != 0 && x != 1) {
                                        expected.add(x);
                                    }
                                    return function.applyAsDouble(x);
                                },
                                0,
                                1);
                expected.add(found);
                assertThat(path(function, 0, 1, tolerance)).isEqualTo(expected);
            }
        }
    }
}

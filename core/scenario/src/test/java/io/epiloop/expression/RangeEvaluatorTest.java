package io.epiloop.expression;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.Samples;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RangeEvaluatorTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "t * t - 3 * t",
                "sin(t) * cos(2 * t)",
                "abs(t - 4)^3",
                "if(t > 3 and t < 5, 1, exp(-t))",
                "(t - 4)^2 / (1 + t)",
                "floor(t) + max(t, 5) - sqrt(t)",
                "round(t) * tanh(t - 4)",
                "mod(t, 2.5)",
                "mod(t - 4, -3)",
                "mod(20 - t, t + 1)"
            })
    void rangesContainEveryValueInTheirSpan(String text) {
        List<Expr> expression = compiled(text);
        RangeEvaluator range = new RangeEvaluator(expression);
        Evaluator point = new Evaluator(expression);
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            double from = 8 * random.nextDouble();
            double to = from + 3 * random.nextDouble();
            range.run(new double[1], from, to);
            point.run(new double[] {from + (to - from) * random.nextDouble()});
            assertThat(point.get(0)).isBetween(range.low(0), range.high(0));
        }
    }

    /** Interval arithmetic treats each use of t as independent, so t − t on [1, 3] is [−2, 2]. */
    @ParameterizedTest
    @CsvSource({
        "t - t, -2, 2",
        "t * (t - 2), -3, 3",
        "1 / t, 0.3333333333333333, 1",
        "1 / (t - 2), -Infinity, Infinity",
        "abs(t - 2), 0, 1",
        "'mod(t + 7, 7)', 1, 3",
        "'mod(t, 2)', 0, 2",
        "t > 3, 0, 0"
    })
    void theBoundsAreThoseOfIntervalArithmetic(String text, double low, double high) {
        RangeEvaluator range = new RangeEvaluator(compiled(text));
        range.run(new double[1], 1, 3);
        assertThat(new double[] {range.low(0), range.high(0)}).containsExactly(low, high);
    }

    private static List<Expr> compiled(String text) {
        List<Variant.Series> series = Samples.sir("observables: {x: \"" + text + "\"}")
                .variants()
                .get(0)
                .series();
        return List.of(series.get(series.size() - 1).value());
    }
}

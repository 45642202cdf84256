package io.epiloop.expression;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Samples;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 + 2 * 3                | 7
            1/4                      | 0.25
            8 - 3 - 2                | 3
            -2^2                     | -4
            2^3^2                    | 512
            2^-1                     | 0.5
            1e-3 * .5e3              | 0.5
            0/0                      | 0
            1 < 2 and not 3 <= 2     | 1
            0 and 0 or 1             | 1
            if(2 == 3, 10, 20)       | 20
            min(3, 1, 2) + max(4, 5) | 6
            floor(-1.5) + abs(-3)    | 1
            sqrt(9) * exp(log(1))    | 3
            cos(pi) + sin(0)         | -1
            gamma * N                | 100
            """)
    void evaluatesAsInMathematics(String text, double expected) {
        Variant variant = Samples.sir("model: {levers: {lockdown: \"" + text + "\"}}")
                .variants()
                .get(0);
        assertThat(variant.levers().get(0).initial()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            2 ** 3        | write a power as '^'
            2 N           | write a product with '*'
            (1 + 2        | is not closed
            1 < 2 < 3     | comparisons do not chain
            1,5           | decimal point
            80%           | write a share as a fraction
            sqrt(1, 2)    | takes 1 argument
            sqr(4)        | did you mean 'sqrt'?
            t             | only parameters can stand here
            1/0           | must be a finite number
            System.exit() | found ')'
            """)
    void namesWhatIsWrong(String text, String cause) {
        assertThat(Samples.problems(() -> Samples.sir("model: {levers: {lockdown: \"" + text + "\"}}")))
                .singleElement()
                .extracting(Problem::cause)
                .asString()
                .contains(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "t * t - 3 * t",
                "sin(t) * cos(2 * t)",
                "abs(t - 4)^3",
                "if(t > 3 and t < 5, 1, exp(-t))",
                "(t - 4)^2 / (1 + t)",
                "floor(t) + max(t, 5) - sqrt(t)"
            })
    void rangesContainEveryValueInTheirSpan(String text) {
        List<Variant.Series> series = Samples.sir("observables: {x: \"" + text + "\"}")
                .variants()
                .get(0)
                .series();
        List<Expr> expression = List.of(series.get(series.size() - 1).value());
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
}

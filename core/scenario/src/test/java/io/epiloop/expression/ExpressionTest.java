package io.epiloop.expression;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Samples;
import io.epiloop.scenario.Variant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
            round(2.5) + round(2.49) | 5
            round(-2.5)              | -2
            round(0.5 - 2^-54)       | 0
            round(2^52 + 1) - 2^52   | 1
            tanh(1000) + tanh(0)     | 1
            mod(17.5, 7)             | 3.5
            mod(-1, 7)               | 6
            mod(1, -7)               | -6
            mod(-14, 7)              | 0
            mod(-1e-20, 7) < 7       | 1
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
            N % 7         | a remainder as mod(a, b)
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
}

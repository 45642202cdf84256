package io.epiloop.scenario.internal.reader;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Samples;
import io.epiloop.scenario.Scenario;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionBinderTest {
    /** The names h0 to h(count), declared last to first. In the formula, '#' stands for the name before. */
    private static String chain(int count, String formula, String first) {
        return IntStream.iterate(count, i -> i > 0, i -> i - 1)
                .mapToObj(i -> "h" + i + ": " + formula.replace("#", "h" + (i - 1)))
                .collect(Collectors.joining(", ", "{", ", h0: " + first + "}"));
    }

    @ParameterizedTest
    @CsvSource({"10, 0, 400", "60, 0, 700", "60, 60, 0"})
    void aChainOfDeepHelpersGetsTheLimitsMessage(int helpers, int brackets, int terms) {
        String formula = "I + I * (".repeat(brackets) + "#" + ")".repeat(brackets) + " + I".repeat(terms);
        assertThat(Samples.problems(() -> Samples.sir("model: {helpers: " + chain(helpers, formula, "I") + "}")))
                .singleElement()
                .extracting(Problem::cause)
                .asString()
                .endsWith("800 levels at most");
    }

    /** Constants are folded as they are bound, so they reach no limit. */
    @Test
    void aChainOfLongSumsOfParametersHasItsValue() {
        Scenario scenario = Samples.sir(
                "{parameters: " + chain(30, "#" + " + 1".repeat(400), "0") + ", model: {compartments: {R: h30}}}");
        assertThat(Samples.initial(scenario.variants().get(0), 2)).isEqualTo(30 * 400);
    }
}

package io.epiloop.analysis.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoppingRuleTest {
    /**
     * n values of 10 ± 1 give a half-width of t / √(n − 1), which for n = 100 is 1.994% of the mean. To halve that takes 398 values,
     * and 5% more makes 418.
     */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "the precision is met, 100, 0.02, 100",
        "rounded up to a multiple of 64, 100, 0.01, 448",
        "at most eight times as many, 100, 0.001, 832",
        "at most max_replicates, 200, 0.001, 1000",
        "too few to trust, 10, 0.5, 64"
    })
    void asksForWhatTheSquareRootLawNeeds(String reason, int n, double relative, int wanted) {
        Variant variant = Scenario.read("""
                version: 1
                model: {compartments: {X: 0}, transitions: {arrival: -> X @ 10}}
                outcomes: {x: final(X)}
                simulation: {days: 1, seed: 1, precision: {outcome: x, relative: %s, max_replicates: 1000}}
                """.formatted(relative)).variants().get(0);
        double[] values =
                IntStream.range(0, n).mapToDouble(i -> i % 2 == 0 ? 9 : 11).toArray();
        assertThat(StoppingRule.replicatesWanted(variant, values)).as(reason).isEqualTo(wanted);
    }
}

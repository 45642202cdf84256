package io.epiloop.analysis.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.Comparison;
import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DifferenceTest {
    @Test
    void aRareDifferenceThatWasNeverSeenLiesInItsInterval() throws Exception {
        try (SpooledResults results = Runs.of(Runs.ofCase("rare-difference"), 2)) {
            List<Comparison> rows = Comparison.of(results);

            assertThat(0.0015).isBetween(rows.get(0).low(), rows.get(0).high());
            assertThat(rows).extracting(Comparison::paired).containsExactly(true, false);
            assertThat(Runs.exhibit(results, "Against"))
                    .extracting(row -> row.get(3).contains("unpaired"))
                    .containsExactly(false, true);
        }
    }

    @Test
    void variantsThatShareNoRandomNumbersGetAnUnpairedInterval() throws Exception {
        try (SpooledResults results = Runs.of("""
                parameters: {u: {type: uniform, min: 0, max: 1}, shift: 0}
                model: {compartments: {X: 0}}
                outcomes: {y: u + shift}
                variants:
                  base: {}
                  seed: {parameters: {shift: 0.5}, simulation: {seed: 2}}
                  fewer: {simulation: {replicates: 1000, seed: 3}}
                  fixed: {parameters: {u: 0.25}, simulation: {replicates: 1}}
                compare: {baseline: base}
                simulation: {days: 1, method: ode, replicates: 4000}
                """)) {
            List<Comparison> rows = Comparison.of(results);

            assertThat(rows)
                    .noneMatch(Comparison::paired)
                    .extracting(Comparison::pairs)
                    .containsExactly(4000, 1000, 4000);
            // The variance of u is 1/12. Its sd from 1,000 values has a standard error of 1.4%, and the tolerance is
            // four of those.
            double[] reaches = {Math.sqrt(2 / 4000.0), Math.sqrt(1 / 1000.0 + 1 / 4000.0), Math.sqrt(1 / 4000.0)};
            for (int i = 0; i < reaches.length; i++) {
                assertThat((rows.get(i).high() - rows.get(i).difference()) / (1.96 * reaches[i] / Math.sqrt(12)))
                        .isCloseTo(1, within(0.056));
            }
            // P(u + 0.5 < u') = 1/8, and P(0.25 < u') = 3/4.
            assertThat(rows.get(0).better()).isCloseTo(0.125, within(4 * Math.sqrt(0.125 * 0.875 / 4000)));
            assertThat(rows.get(2).better()).isCloseTo(0.75, within(4 * Math.sqrt(0.75 * 0.25 / 4000)));
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 0%", "0.00004, 0.004%", "0.1234, 12.3%", "0.99996, 99.996%", "1, 100%"})
    void aSmallChanceIsNotRoundedToNever(double share, String text) {
        assertThat(Comparison.percent(share)).isEqualTo(text);
    }
}

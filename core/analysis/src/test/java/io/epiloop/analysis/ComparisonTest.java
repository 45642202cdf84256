package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.internal.statistics.Estimate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {
    /** With u uniform, the variants cost u, u + 0.1, and 1.2 − u. */
    private static final String COSTS = """
            parameters: {u: {type: uniform, min: 0, max: 1}, a: 0, b: 1, price: 5}
            model: {compartments: {X: 0}}
            outcomes: {cost: a + b * u, paid: price, dear: cost > 0.9}
            variants: {base: {}, worse: {parameters: {a: 0.1}}, other: {parameters: {a: 1.2, b: -1, price: 1}}}
            compare: {baseline: base, cost_map: [cost, paid]}
            simulation: {days: 1, replicates: 2000}
            """;

    @Test
    void pairingCancelsWhatTheVariantsShare() throws Exception {
        try (SpooledResults results = Runs.of(COSTS)) {
            List<Comparison> rows = Comparison.of(results);

            assertThat(new double[] {rows.get(0).low(), rows.get(0).high()})
                    .containsOnly(new double[] {0.1}, within(1e-12));
            assertThat(rows.get(0).better()).isZero();
            assertThat(rows.get(1).difference()).isCloseTo(0.2, within(4 * 2 / Math.sqrt(12 * 2000)));
            assertThat(rows.get(1).better()).isCloseTo(0.4, within(4 * Math.sqrt(0.24 / 2000)));
            assertThat(rows.get(2).equal()).isOne();
        }
    }

    @Test
    void theFrontFollowsWhichWayIsBetter() throws Exception {
        try (SpooledResults results = Runs.of(COSTS);
                SpooledResults turned = Runs.of(COSTS, "compare: {higher_is_better: [cost]}")) {
            assertThat(Runs.exhibit(results, "Cost map"))
                    .extracting(row -> row.get(1) + " " + row.get(6))
                    .containsExactly("base yes", "worse no", "other yes");
            assertThat(Runs.exhibit(turned, "Cost map"))
                    .extracting(row -> row.get(6))
                    .containsExactly("no", "no", "yes");
            assertThat(Comparison.of(turned).get(0).better()).isOne();
            assertThat(Runs.file(results, OutputFile.REPORT)).contains("Pareto front", "\"scatter\"", "Against base");
            assertThat(Runs.row(results, "base", "dear").isProbability()).isTrue();
        }
    }

    /** The examples of Newcombe, "Two-sided confidence intervals for the single proportion", 1998. */
    @ParameterizedTest
    @CsvSource({"81, 263, 0.2553, 0.3662", "15, 148, 0.0624, 0.1605", "0, 20, 0, 0.1611", "1, 29, 0.0061, 0.1718"})
    void wilsonsIntervalIsAsPublished(double hits, int n, double low, double high) {
        Estimate estimate = Estimate.wilson(hits / n, n);

        assertThat(new double[] {estimate.low(), estimate.high()})
                .containsExactly(new double[] {low, high}, within(5e-5));
    }
}

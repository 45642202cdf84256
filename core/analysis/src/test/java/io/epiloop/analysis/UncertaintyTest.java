package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UncertaintyTest {
    private static final String ARRIVALS = """
            parameters: {rate: {type: gamma, mean: 20, shape: 4}, idle: {type: uniform, min: 0, max: 1}}
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ rate}}
            outcomes: {x: final(X), square: x^2}
            simulation: {days: 1, replicates: 4000}
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {type: uniform, min: 2, max: 8}         | 5         | 3
            {type: normal, mean: 1, sd: 2}          | 1         | 4
            {type: normal, mean: 0, sd: 1, min: 0}  | 0.7978846 | 0.3633802
            {type: lognormal, mean: 3, sd: 1}       | 3         | 1
            {type: gamma, mean: 6, shape: 0.5}      | 6         | 72
            {type: beta, alpha: 2, beta: 6}         | 0.25      | 0.0208333
            """)
    void eachLawHasItsMeanAndVariance(String law, double mean, double variance) throws Exception {
        try (SpooledResults results = Runs.of("""
                parameters: {p: %s}
                model: {compartments: {X: 0}}
                outcomes: {value: p, spread: (p - %s)^2}
                simulation: {days: 1, replicates: 20000}
                """.formatted(law, mean))) {
            Runs.assertMean(Runs.row(results, "base", "value"), mean);
            Runs.assertMean(Runs.row(results, "base", "spread"), variance);
        }
    }

    @Test
    void aGammaRateMakesCountsNegativeBinomialAndExplainsItsShareOfTheirVariance() throws Exception {
        try (SpooledResults results = Runs.of(ARRIVALS)) {
            Runs.assertMean(Runs.row(results, "base", "x"), 20);
            Runs.assertMean(Runs.row(results, "base", "square"), 20 * 20 + 20 + 100);
            // 100 of 120. The standard error of such a share is 2 · √share · (1 − share) / √n, about 0.005, and binning
            // loses about 0.01.
            List<List<String>> ranks = Runs.exhibit(results, "What");
            assertThat(ranks.subList(0, 2)).extracting(row -> row.get(2)).containsExactly("rate", "idle");
            assertThat(Integer.parseInt(ranks.get(0).get(3).replace("%", ""))).isBetween(80, 85);
            assertThat(ranks.get(1).get(3)).isIn("0%", "1%");
        }
    }

    @Test
    void variantsShareTheirDrawsWhichStandBeforeTheOutcomes() throws Exception {
        try (SpooledResults results =
                Runs.of(ARRIVALS, "variants: {a: {}, b: {parameters: {extra: 3}, model: {compartments: {X: 5}}}}")) {
            assertThat(results.outcome(1, 0)).isEqualTo(results.outcome(0, 0)).doesNotHaveDuplicates();
            assertThat(Runs.file(results, OutputFile.OUTCOMES)).startsWith("variant,replicate,rate,idle,x,square\n");
        }
    }

    @Test
    void parametersFromOneFileShareARow() throws Exception {
        Datasets file = new Datasets((path, hash) ->
                "# a chain\nlp__;a;b\n-1,5;1,5;15\n-2;2,5;25\n-3;3,5;35\n".getBytes(StandardCharsets.UTF_8));
        Scenario scenario = Scenario.read("""
                version: 1
                parameters: {a: {type: file, path: draws.csv}, other: {type: file, path: draws.csv, column: b}}
                model: {compartments: {X: other}}
                outcomes: {ratio: final(X) / a}
                simulation: {days: 1, seed: 1}
                """, file);
        try (SpooledResults results = Runs.of(scenario, 1)) {
            assertThat(results.outcome(0, 0)).containsOnly(1.5, 2.5, 3.5);
            assertThat(results.outcome(0, 2)).containsOnly(10);
        }
        assertThat(Scenario.read(scenario.json()).variants().get(0).outcomes().names())
                .containsExactly("a", "other", "ratio");
    }

    @Test
    void aDrawMayMoveAnEventOrShapeANetworkAndThenActsAsTheFixedValueWould() throws Exception {
        for (String model : List.of(
                "{compartments: {X: 50, Y: 0}, levers: {lockdown: 0}, transitions: {a: X -> Y @ 0.1 * (1 - lockdown) * X}, events: [{at: 30 * p, set: {X: 80}}]}\nobservables: {seen: Y}",
                "{type: network, population: 500, graph: {type: regular, degree: 6}, contacts_per_day: 3, transmission: p, latent: {type: fixed, mean: 1},"
                        + " infectious: {type: fixed, mean: 4}, initial_infectious: 3, response: {type: track_and_test}, levers: {lockdown: 0}}\nobservables: {seen: infected}")) {
            String text = "parameters: {p: {type: uniform, min: 0.1, max: 0.5}}\nmodel: " + model
                    + "\npolicies: [{type: on_off, signal: seen, on_above: 20, lever: lockdown, high: 0.5}]\noutcomes: {total: sum(seen)}\nsimulation: {days: 30, replicates: 6}";
            try (SpooledResults drawn = Runs.of(text);
                    SpooledResults fixed = Runs.of(text, "parameters: {p: " + drawn.outcome(0, 0)[5] + "}")) {
                assertThat(drawn.outcome(0, 1)[5]).isEqualTo(fixed.outcome(0, 0)[5]);
                assertThat(drawn.outcome(0, 1)).isNotEqualTo(fixed.outcome(0, 0));
            }
        }
    }

    @Test
    void aDrawIsRefusedWhereAllReplicatesMustAgree() {
        assertThatThrownBy(() -> Runs.of(ARRIVALS, "simulation: {days: rate}"))
                .hasMessageContaining("simulation.days: 'rate' is drawn for each replicate");
        assertThatThrownBy(() -> Runs.of(ARRIVALS, "model: {compartments: {X: 25 - rate}}"))
                .hasMessageContaining("with the parameters that were drawn, X starts at -");
    }
}

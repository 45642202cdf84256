package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.internal.report.SobolIndices;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RandomnessTest {
    private static final String MIXED = """
            {"version": 1, "parameters": {"cv": 0.5}, "model": {"compartments": {"X": 5}},
             "signals": {"seen": {"of": "X", "noise": "cv"}}, "outcomes": {"seen_last": "final(seen)"},
             "variants": {"noisy": {}, "whole": {"simulation": {"method": "exact"}}, "clean": {"signals": {"seen": {"noise": null}}},
                          "swept": {"sweep": {"cv": [0, 1]}}, "own": {"simulation": {"replicates": 7}}},
             "simulation": {"days": 1, "method": "ode", "seed": 1}}""";

    private static List<Integer> replicates(Scenario scenario) {
        return scenario.variants().stream()
                .map(variant -> variant.simulation().replicates())
                .toList();
    }

    @Test
    void noiseInASignalGivesRealIntervals() throws Exception {
        try (SpooledResults results = Runs.of(Runs.ofCase("noisy-ode"), 2)) {
            OutcomeTable.Row peak = Runs.row(results, "base", "peak");
            // Student's 97.5% point for 29 degrees of freedom is 2.04523.
            assertThat(peak.meanHigh() - peak.mean())
                    .isPositive()
                    .isCloseTo(2.04523 * peak.sd() / Math.sqrt(30), within(1e-3));
            OutcomeTable.Row overload = Runs.row(results, "base", "overload");
            assertThat(overload.meanHigh() - overload.meanLow()).isGreaterThan(0.1);
        }
    }

    @Test
    void noiseThatNoPolicySeesReachesOnlyTheSignal() {
        Variant watched = Runs.ofCase("noisy-ode")
                .patched("{policies: [], outcomes: {seen: peak(reported)}}")
                .variants()
                .get(0);

        assertThat(watched.isRandom("seen")).isTrue();
        assertThat(watched.isRandom("peak")).isFalse();
    }

    @Test
    void noiseCountsForTheDefaultThePrecisionAndASearch() {
        Scenario noisy = Runs.ofCase("noisy-ode").patched("simulation: {replicates: null}");

        assertThat(noisy.replicates()).isEqualTo(100);
        assertThat(noisy.patched("simulation: {precision: {outcome: peak, relative: 0.05}}")
                        .hasPrecision())
                .isTrue();
        assertThat(noisy.patched("optimise: {parameters: {trigger: {min: 1, max: 99}}, minimise: peak}")
                        .question()
                        .search())
                .extracting(search -> search.replicates())
                .isEqualTo(128);
        assertThat(noisy.patched("{signals: {reported: {noise: 0}}, simulation: {replicates: null}}")
                        .replicates())
                .isOne();
    }

    @Test
    void aRunStoredWithoutItsDefaultKeepsTheReplicatesThatItHad() {
        Scenario stored = Scenario.readStored(MIXED, Datasets.UNOPENED);
        Scenario folder = Scenario.read("{\"simulation_seconds\": 1, \"scenario\": " + MIXED + "}");

        assertThat(replicates(stored)).containsExactly(1, 100, 1, 1, 1, 7).isEqualTo(replicates(folder));
        assertThat(replicates(Scenario.read(folder.json()))).isEqualTo(replicates(stored));
        assertThat(Variant.read("noisy", stored.variants().get(0).json(), Datasets.UNOPENED)
                        .simulation()
                        .replicates())
                .isOne();
    }

    @Test
    void aNewRunRecordsItsDefault() {
        Scenario fresh = Scenario.read(MIXED);
        Scenario reset =
                Scenario.read(MIXED.replace("\"noisy\": {}", "\"noisy\": {\"simulation\": {\"replicates\": null}}")
                        .replace("\"days\": 1", "\"days\": 1, \"replicates\": 3"));

        assertThat(replicates(fresh)).containsExactly(100, 100, 1, 1, 100, 7);
        assertThat(replicates(Scenario.readStored(fresh.json(), Datasets.UNOPENED)))
                .isEqualTo(replicates(fresh));
        assertThat(replicates(Scenario.readStored(reset.json(), Datasets.UNOPENED)))
                .containsExactly(100, 3, 3, 3, 3, 7);
    }

    @Test
    void replicatesThatAllAgreeGiveNoIntervalUnlessChanceCannotReachTheOutcome() throws Exception {
        String rare = """
                model: {compartments: {A: 3, B: 0}, levers: {u: 2}, transitions: {x: A -> B @ 1e-9 * A}}
                outcomes: {left: final(A), used: integral(u)}
                variants: {a: {}, b: {}}
                compare: {baseline: a}
                simulation: {days: 1}
                """;
        try (SpooledResults results = Runs.of(rare);
                SpooledResults precise = Runs.of(rare, "simulation: {precision: {outcome: left, relative: 0.001}}")) {
            assertThat(Runs.row(results, "a", "left").meanLow()).isNaN();
            assertThat(Comparison.of(results).get(0).high()).isNaN();
            assertThat(Runs.row(results, "a", "used").meanLow()).isEqualTo(2);
            assertThat(Runs.exhibit(results, "Rare values"))
                    .singleElement()
                    .asString()
                    .contains("left", "a, b", "3.7%");
            // Wilson's upper end for none in n is 3.84 / (n + 3.84).
            assertThat(precise.scenario().variants().get(0).simulation().replicates())
                    .isBetween(3838, 2 * 3838);
        }
    }

    /** In the file b is 2a or the square of a − 50, and c is unrelated to both. */
    @ParameterizedTest
    @CsvSource({"false, a with b (+1.00)", "true, a with b (along a curve)"})
    void theInfluenceTableWarnsOfCorrelatedParameters(boolean curved, String pair) throws Exception {
        byte[] file = IntStream.range(0, 101 * 10)
                .mapToObj(i -> i % 101 + "," + (curved ? (i % 101 - 50) * (i % 101 - 50) : i % 101 * 2) + "," + i / 101)
                .collect(Collectors.joining("\n", "a,b,c\n", "\n"))
                .getBytes(StandardCharsets.UTF_8);
        String text = """
                version: 1
                parameters: {a: {type: file, path: p.csv}, %s: {type: file, path: p.csv}}
                model: {compartments: {X: 0}}
                outcomes: {y: a}
                simulation: {days: 1, method: ode, replicates: 500, seed: 1}
                """;
        Datasets datasets = new Datasets((path, hash) -> file);
        try (SpooledResults related = Runs.of(Scenario.read(text.formatted("b"), datasets), 2);
                SpooledResults unrelated = Runs.of(Scenario.read(text.formatted("c"), datasets), 2)) {
            assertThat(Runs.file(related, OutputFile.REPORT))
                    .contains("Warning: some parameters are correlated: " + pair);
            assertThat(SobolIndices.exhibit(unrelated).orElseThrow().note()).doesNotContain("Warning");
        }
    }

    @Test
    void anOutcomeOfZerosAndOnesGetsTheIntervalsOfACondition() throws Exception {
        try (SpooledResults results = Runs.of("""
                parameters: {k: 0.05}
                model: {compartments: {A: 1, B: 0}, transitions: {x: A -> B @ k * A}}
                outcomes: {condition: final(B) > 0, number: final(B)}
                variants: {a: {}, paired: {parameters: {k: 0.1}}, unpaired: {simulation: {seed: 2}}}
                compare: {baseline: a}
                simulation: {days: 1, replicates: 200}
                """)) {
            assertThat(Runs.row(results, "a", "number").estimate())
                    .isEqualTo(Runs.row(results, "a", "condition").estimate());
            List<Comparison> comparisons = Comparison.of(results);
            assertThat(comparisons.subList(2, 4))
                    .usingRecursiveFieldByFieldElementComparatorIgnoringFields("outcome")
                    .containsExactlyElementsOf(comparisons.subList(0, 2));
        }
    }
}

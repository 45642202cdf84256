package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Scenario;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StudyTest {
    private static final int REPETITIONS = 4000;

    /** X on day 1 is Poisson with mean `rate`. */
    private static final String ARRIVALS = """
            parameters: {rate: 4}
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ rate}}
            outcomes: {x: final(X), many: x > 8}
            simulation: {days: 1, replicates: 100}
            """;

    private interface Covers {
        boolean test(SpooledResults results);
    }

    /** Seeds 1 to 4,000; the count may be four binomial standard errors from 95%, so from 93.6% to 96.4%. */
    private static void assertCoverage(String patch, Covers covers) throws Exception {
        int covered = 0;
        for (int seed = 1; seed <= REPETITIONS; seed++) {
            try (SpooledResults results = Runs.of(ARRIVALS, patch, "simulation: {seed: " + seed + "}")) {
                covered += covers.test(results) ? 1 : 0;
            }
        }
        System.out.println(covered + " of " + REPETITIONS + " intervals cover the truth with " + patch);
        assertThat((double) covered / REPETITIONS).isCloseTo(0.95, within(4 * Math.sqrt(0.95 * 0.05 / REPETITIONS)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "simulation: {precision: {outcome: x, relative: 0.03}}"})
    @Tag("long")
    void intervalsCoverTheMeanAsOftenAsTheySay(String patch) throws Exception {
        assertCoverage(
                patch,
                results -> Runs.row(results, "base", "x").meanLow() <= 4
                        && Runs.row(results, "base", "x").meanHigh() >= 4);
    }

    @Test
    @Tag("long")
    void theIntervalOfASolutionCoversItAsOftenAsItSays() throws Exception {
        assertCoverage(
                "solve: {parameter: rate, min: 1, max: 20, outcome: x, target: 6}",
                results -> results.conclusion().getLow() <= 6
                        && results.conclusion().getHigh() >= 6);
    }

    @Test
    void aPrecisionStopsNearWhatTheoryNeedsAndGivesTheBytesOfThatFixedSize() throws Exception {
        Scenario scenario = Scenario.read("version: 1\n" + ARRIVALS)
                .patched("simulation: {seed: 1, precision: {outcome: x, relative: 0.01}}");
        try (SpooledResults one = Runs.of(scenario, 1);
                SpooledResults many = Runs.of(scenario, 7);
                SpooledResults fixed = Runs.of(
                        ARRIVALS, "simulation: {replicates: " + one.scenario().replicates() + "}")) {
            // (1.96 · 2 / 0.04)² = 9,604, and a last step adds a tenth or so.
            assertThat(one.scenario().replicates()).isBetween(9000L, 12_000L);
            assertThat(Runs.row(one, "base", "x").estimate().relative()).isLessThanOrEqualTo(0.01);
            for (OutputFile file : List.of(OutputFile.OUTCOMES, OutputFile.SERIES)) {
                assertThat(Runs.file(one, file))
                        .isEqualTo(Runs.file(many, file))
                        .isEqualTo(Runs.file(fixed, file));
            }
        }
    }

    @Test
    void anOutcomeThatIsZeroSoFarGoesOnAndTheCapSaysSo() throws Exception {
        String precision = "simulation: {precision: {outcome: x, relative: 0.5, max_replicates: 30000}}";
        try (SpooledResults rare = Runs.of(ARRIVALS, precision, "parameters: {rate: 0.001}");
                SpooledResults never = Runs.of(ARRIVALS, precision, "parameters: {rate: 0}")) {
            assertThat(rare.outcome(0, 0, new Span(0, 100))).containsOnly(0);
            assertThat(rare.scenario().replicates()).isGreaterThan(5000);
            assertThat(Runs.exhibit(never, "Precision").get(0)).contains("30000", "NOT MET at max_replicates");
        }
    }

    @Test
    void aSearchIsExactWhereNothingIsRandomAndSaysWhenThereIsNoCrossing() throws Exception {
        String ode = "{simulation: {method: ode, replicates: 1}, outcomes: {x: final(X)^2}}";
        try (SpooledResults results =
                Runs.of(ARRIVALS, ode, "solve: {parameter: rate, min: 0, max: 5, outcome: x, target: 2}")) {
            assertThat(results.conclusion().getLow())
                    .isEqualTo(results.conclusion().getHigh())
                    .isCloseTo(Math.sqrt(2), within(2e-6));
            assertThat(Runs.file(results, OutputFile.OUTCOMES))
                    .startsWith("variant,replicate,rate,x,many\nbase,0,1.41421");
        }
        assertThatThrownBy(
                        () -> Runs.of(ARRIVALS, ode, "solve: {parameter: rate, min: 3, max: 5, outcome: x, target: 2}"))
                .hasMessageContaining("is 7 at rate = 3 and 23 at 5");
    }

    /** P(X > 8) is 0.05 at a rate of 4.695, and 0.0275 at 4.2. The winner's bound is kept with a margin, and its figures are fresh. */
    @Test
    void theOptimumUnderAChanceConstraintLiesJustInsideIt() throws Exception {
        try (SpooledResults results = Runs.of(
                        ARRIVALS,
                        "optimise: {parameters: {rate: {min: 1, max: 20}}, maximise: x, subject_to: {many: {max: 0.05}}, replicates: 1000}");
                SpooledResults again = Runs.of(
                        ARRIVALS,
                        "parameters: {rate: "
                                + results.conclusion().getParameters(0).getValue() + "}")) {
            assertThat(results.conclusion().getParameters(0).getValue()).isBetween(4.2, 4.75);
            assertThat(results.outcome(0, 0)).isEqualTo(again.outcome(0, 0));
        }
    }

    @Test
    void theOptimiserFollowsACurvedValleyAndOwnsUpToAConstraintThatCannotBeKept() throws Exception {
        String valley = """
                parameters: {a: 0, b: 0}
                model: {compartments: {X: 0}}
                outcomes: {cost: (1 - a)^2 + 10 * (b - a^2)^2}
                optimise: {parameters: {a: {min: -2, max: 2}, b: {min: -2, max: 2}}, minimise: cost, generations: 50}
                simulation: {days: 1, method: ode}
                """;
        try (SpooledResults results = Runs.of(valley);
                SpooledResults stuck = Runs.of(valley, "optimise: {subject_to: {cost: {max: -1}}, generations: 2}")) {
            assertThat(Study.parameters(results.conclusion()).values()).allMatch(value -> Math.abs(value - 1) < 0.01);
            assertThat(Runs.exhibit(stuck, "Best").get(3)).contains("max -1: NOT KEPT");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            solve: {parameter: rat, min: 1, max: 2, outcome: x, target: 1}   | did you mean 'rate'?
            solve: {parameter: rate, min: 2, max: 1, outcome: x, target: 1}  | solve.max: must be above min
            solve: {parameter: rate, min: 1, max: 2, outcome: x}             | give either 'target' or 'equals'
            optimise: {parameters: {rate: {min: 0, max: 1, scale: log}}, minimise: x} | above 0 on a log scale
            optimise: {parameters: {rate: {min: 0, max: 1}}, minimise: y}    | unknown outcome 'y'
            compare: {baseline: nobody}                                      | unknown variant 'nobody'
            simulation: {precision: {outcome: y, relative: 0.1}}             | unknown outcome 'y'
            outputs: {hub: {location: US, targets: {a: {of: X}}}}            | needs simulation.start_date
            """)
    void aBadQuestionIsRefusedWithItsCause(String patch, String cause) {
        assertThatThrownBy(() -> Runs.of(ARRIVALS, patch))
                .isInstanceOf(InvalidScenarioException.class)
                .hasMessageContaining(cause);
    }
}

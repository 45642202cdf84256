package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.internal.report.RunWarnings;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchCheckTest {
    private static final String ARRIVALS = """
            parameters: {p: 1}
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ 4}}
            simulation: {days: 1}
            """;
    private static final String ODE = "simulation: {method: ode, replicates: 1}";

    /** A spike of height 1 at day p, a fifth of a day wide. */
    private static final String SPIKE = """
            parameters: {p: 1}
            model: {compartments: {X: 0}, helpers: {spike: "max(0, 1 - 10 * abs(t - p))"}}
            outcomes: {top: peak(spike), area: sum(spike), both: top + sum(1)}
            simulation: {days: 4, method: ode}
            """;

    @Test
    void aJumpPastTheTargetIsToldWithBothSides() throws Exception {
        try (SpooledResults results = Runs.of(Runs.ofCase("solve-jump"), 2)) {
            // The policy decides on days 14 and 28, so the peak is I on one of those, which a run without it gives.
            Scenario free = Runs.ofCase("solve-jump")
                    .patched("{solve: null, policies: [], outcomes: {early: 'at(I, 14)', late: 'at(I, 28)'}}");
            try (SpooledResults sides = Runs.of(free, 1)) {
                Estimate early = Runs.row(sides, "base", "early").estimate();
                String warning = "jumps past its target of 10000: it is " + early.show(early.mean())
                        + " at trigger = 1615.669, and "
                        + early.show(Runs.row(sides, "base", "late").mean()) + " at trigger = 1615.67";

                assertThat(Runs.file(results, OutputFile.RUN)).contains(warning);
                assertThat(Runs.file(results, OutputFile.REPORT))
                        .contains(warning, "No solution for base")
                        .doesNotContain("to equal");
            }
        }
    }

    @Test
    void theMeanOfARandomOutcomeCanJumpToo() throws Exception {
        try (SpooledResults results = Runs.of(
                ARRIVALS,
                "outcomes: {y: final(X) + 20 * (p > 3)}",
                "solve: {parameter: p, min: 0, max: 10, outcome: y, target: 14}")) {
            assertThat(results.conclusion().getJumps()).isTrue();
            assertThat(3.0)
                    .isBetween(
                            results.conclusion().getLow(), results.conclusion().getHigh());
            assertThat(RunWarnings.of(results)).singleElement().asString().startsWith("The mean of y jumps past");
        }
    }

    @ParameterizedTest
    @CsvSource({"p^3, 1e6, 8e-6, 0.02", "1e9 * (p - 1.23456789), 2, 1, 1.234568", "exp(p) - 2, 300, 0, 0.693147"})
    void aSteepOutcomeOrAWideRangeIsNoJump(String outcome, double max, double target, double root) throws Exception {
        try (SpooledResults results = Runs.of(
                ARRIVALS,
                ODE,
                "outcomes: {y: " + outcome + "}",
                "solve: {parameter: p, min: 0, max: " + max + ", outcome: y, target: " + target + "}")) {
            assertThat(RunWarnings.of(results)).isEmpty();
            assertThat(results.conclusion().getParameters(0).getValue()).isCloseTo(root, within(1e-4 * root));
        }
    }

    @Test
    void aSolutionFromReplicatesThatAllAgreeHasNoInterval() throws Exception {
        try (SpooledResults results = Runs.of(
                ARRIVALS,
                "outcomes: {y: p + 1000 * (final(X) > 50)}",
                "solve: {parameter: p, min: 0, max: 10, outcome: y, target: 5}")) {
            assertThat(Runs.file(results, OutputFile.RUN))
                    .contains("has no interval")
                    .doesNotContain("\"interval\"");
        }
    }

    @Test
    void aBrokenBoundAnEdgeAndUndefinedOutcomesAreAllTold() throws Exception {
        try (SpooledResults results = Runs.of(
                ARRIVALS,
                "outcomes: {y: final(X) + sqrt(p - 4), x: final(X)}",
                "optimise: {parameters: {p: {min: 0, max: 10}}, maximise: y, subject_to: {x: {max: 1}}, generations: 8}")) {
            assertThat(Runs.file(results, OutputFile.RUN))
                    .contains(
                            "was not a number at",
                            "breaks its bound: x is",
                            "on fresh seeds",
                            "p = 10 is at the edge of its range");
        }
    }

    @ParameterizedTest
    @CsvSource({"top, 1, 0", "both, 6, 5", "area, 0.1, 0"})
    void aWinnerThatHidesBetweenRowsIsFoundOut(String outcome, double fine, double coarse) throws Exception {
        try (SpooledResults results = Runs.of(
                SPIKE,
                "optimise: {parameters: {p: {min: 1, max: 2, step: 0.5}}, minimise: " + outcome
                        + ", generations: 3}")) {
            assertThat(RunWarnings.of(results))
                    .singleElement()
                    .asString()
                    .contains(outcome + " at the point found is " + Numbers.text(fine) + " and not "
                            + Numbers.text(coarse));
        }
    }

    @Test
    void aWinnerThatHidesNothingGetsNoWarning() throws Exception {
        try (SpooledResults results = Runs.of(
                SPIKE, "optimise: {parameters: {p: {min: 1.5, max: 2.5, step: 0.5}}, maximise: top, generations: 3}")) {
            assertThat(Runs.file(results, OutputFile.RUN)).contains("\"p\" : 2").doesNotContain("warnings");
        }
    }

    @Test
    void thePeakOfAnOptimisedInterventionIsHigherOnAFinerGrid() throws Exception {
        Scenario daily = Runs.ofCase("peak-between-rows").patched("variants: null");
        try (SpooledResults results = Runs.of(daily, 2)) {
            assertThat(RunWarnings.of(results))
                    .singleElement()
                    .asString()
                    .contains("On a finer grid", "is 0.151069 and not 0.150235");
        }
    }

    /** Each variant has 2 transitions and 201 rows, so the 100,000 of work allow five variants 49 parts, or a round 20. */
    @Test
    void variantsWithoutASearchShareTheWorkOfTheCheck() throws Exception {
        Scenario five = Runs.ofCase("peak-between-rows")
                .patched("variants: null")
                .patched("variants: {a: {}, b: {}, c: {}, d: {}, e: {}}");
        try (SpooledResults results = Runs.of(five, 2)) {
            assertThat(RunWarnings.of(results)).isNotEmpty().allMatch(each -> each.contains("report_every 0.05,"));
        }
    }
}

package io.epiloop.analysis.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.analysis.OutputFile;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.analysis.Study;
import io.epiloop.analysis.internal.report.RunWarnings;
import io.epiloop.analysis.internal.statistics.OutcomeSample;
import java.util.List;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScheduleSearchTest {
    private static final String SIR = """
            model:
              compartments: {S: 0.999, I: 0.001}
              levers: {u: 0}
              transitions: {infection: S -> I @ 0.25 * (1 - u) * S * I, recovery: I -> @ 0.1 * I}
            outcomes: {cost: integral(u^2), top: peak(I)}
            optimise: {schedule: {u: {min: 0, max: 0.8, every: 14}}, minimise: cost, subject_to: {top: {max: 0.05}}}
            simulation: {method: ode, days: 168}
            """;

    /** On days 0, 1 and 2, a lever u stops 10u, 20u and 30u arrivals. The least Σu² that stops a in all is a²/1400, at u = (1, 2, 3)·a/140. */
    private static final String ARRIVALS = """
            model:
              compartments: {X: 0}
              levers: {u: 0}
              transitions: {arrival: -> X @ 10 * (1 + floor(t)) * (1 - u)}
            outcomes: {cost: integral(u^2), top: peak(X)}
            optimise: {schedule: {u: {min: 0, max: 1, every: 1}}, minimise: cost, subject_to: {top: {max: 32}}}
            simulation: {method: euler, step: 1, days: 3}
            """;

    private static double mean(Results results, int variant, String outcome) {
        return OutcomeSample.of(results, variant, outcome).estimate().mean();
    }

    private static double[] found(Results results) {
        return Vectors.of(List.copyOf(Study.parameters(results.conclusion()).values()));
    }

    /** The values are those of SciPy's SLSQP on the same problem. */
    @Test
    void twelvePiecesUnderACapComeOutAsAnotherSolverFindsThem() throws Exception {
        try (SpooledResults results = Runs.of(SIR)) {
            assertThat(mean(results, 0, "cost")).isCloseTo(15.52876, withinPercentage(0.01));
            assertThat(mean(results, 0, "top")).isLessThanOrEqualTo(0.05);
            assertThat(found(results))
                    .containsExactly(
                            new double[] {
                                0.0173, 0.1226, 0.4564, 0.5176, 0.4683, 0.4198, 0.3486, 0.2726, 0.1602, 0.0261, 0, 0
                            },
                            within(0.001));
            assertThat(RunWarnings.of(results)).isEmpty();
            assertThat(Runs.exhibit(results, "Best found")).contains(List.of("u, days 140 to 168", "0", "", ""));
        }
    }

    /** Miclo, Spiro and Weibull (2020): wait for the cap, and hold it until herd immunity. No schedule in pieces can cost less. */
    @Test
    @Tag("long")
    void aLinearCostComesWithinAPercentOfTheLeastThatAnyPolicyHas() throws Exception {
        double atCap = new BrentSolver(1e-12).solve(100, s -> 1 - s + 0.4 * Math.log(s / 0.999) - 0.05, 0.4, 0.999);
        double least = (atCap - 0.4 - 0.4 * Math.log(atCap / 0.4)) / (0.1 * 0.05);

        try (SpooledResults results = Runs.of(
                SIR, "{outcomes: {cost: integral(u)}, optimise: {schedule: {u: {every: 4, from: 20, until: 140}}}}")) {
            assertThat(mean(results, 0, "cost")).isBetween(least, 1.01 * least);
        }
    }

    /** Morris et al. (2021): the best start and strength of an intervention of 27.65 days give a peak of 0.150561. */
    @Test
    @Tag("long")
    void theLowestPeakOfATimeLimitedInterventionIsThePublishedOne() throws Exception {
        try (SpooledResults results = Runs.of("""
                parameters: {start: 80, sigma: 0.5}
                model:
                  compartments: {S: 1 - 1e-6, I: 1e-6}
                  transitions:
                    infection: S -> I @ 3 / 14 * if(t >= start and t < start + 27.651685, sigma, 1) * S * I
                    recovery: I -> @ I / 14
                outcomes: {top: peak(I)}
                optimise: {parameters: {start: {min: 60, max: 110}, sigma: {min: 0, max: 1}}, minimise: top, method: gradient}
                simulation: {method: ode, days: 250, report_every: 0.05}
                """)) {
            assertThat(mean(results, 0, "top")).isCloseTo(0.150561, withinPercentage(0.1));
            assertThat(found(results)[0]).isCloseTo(86.49774, within(0.05));
        }
    }

    @Test
    void aListOfBoundsGivesAFrontierAndEachRivalsShortfall() throws Exception {
        try (SpooledResults results = Runs.of(ARRIVALS, """
                variants: {best: {}, flat: {model: {levers: {u: 0.35}}}, idle: {}}
                optimise: {variant: best, subject_to: {top: {max: [46, 32]}}}
                """)) {
            List<List<String>> map = Runs.exhibit(results, "Cost map");

            assertThat(map)
                    .extracting(row -> row.get(1))
                    .containsExactly("best[top=32]", "flat", "best[top=46]", "idle");
            assertThat(mean(results, 0, "cost")).isCloseTo(28.0 * 28 / 1400, within(1e-4));
            assertThat(mean(results, 1, "cost")).isCloseTo(14.0 * 14 / 1400, within(1e-4));
            // Its top of 39 lies halfway between the two points.
            assertThat(Double.parseDouble(map.get(1).get(7))).isCloseTo(3 * 0.35 * 0.35 - 0.35, within(1e-4));
            assertThat(map.get(3).get(7)).isEqualTo("beyond its ends");
            assertThat(Runs.file(results, OutputFile.RUN))
                    .contains("\"frontier\"", "\"best[top=46]\"", "\"u_day_2\" : 0.3");
        }
    }

    /** The peak of the arrivals that were stopped is to be high, so its rows must not count as constraints. */
    @Test
    void aPeakMayHaveALowerBoundOrBeMaximised() throws Exception {
        String stopped = "{outcomes: {stopped: peak(5 * t * (t + 1) - X)}, optimise: %s}";
        for (String question : List.of(
                "{subject_to: {top: null, stopped: {min: 28}}}",
                "{minimise: null, maximise: stopped, subject_to: {top: null, cost: {max: 0.56}}}")) {
            try (SpooledResults results = Runs.of(ARRIVALS, stopped.formatted(question))) {
                assertThat(found(results)).as(question).containsExactly(new double[] {0.2, 0.4, 0.6}, within(0.002));
            }
        }
    }

    @Test
    void aBoundThatNoScheduleKeepsIsBrokenLeastAndReported() throws Exception {
        try (SpooledResults results = Runs.of(ARRIVALS, "optimise: {schedule: {u: {max: 0.25}}}")) {
            assertThat(found(results)).containsExactly(0.25, 0.25, 0.25);
            assertThat(RunWarnings.of(results)).singleElement().asString().contains("breaks its bound: top is 45");
        }
    }

    @Test
    void aLeverWithAnIndexGetsAScheduleForEachLabelAndEarlierPointsStay() throws Exception {
        try (SpooledResults results = Runs.of("""
                strata: {region: [north, south]}
                parameters: {aim.region: [0.25, 0.75]}
                model: {compartments: {X: 0}, levers: {u.region: 0}, transitions: {arrival: -> X @ 1}}
                policies: [{type: schedule, lever: u.region, points: [[0, aim.region / 5], [3, 1]]}]
                outcomes: {miss: "total(region, integral((u.region - aim.region)^2))", early: "at(u.south, 1)", late: final(u.south)}
                optimise: {schedule: {u.region: {min: 0, max: 1, every: 2, from: 2, until: 5}}, minimise: miss}
                simulation: {method: euler, step: 1, days: 6}
                """)) {
            assertThat(Study.parameters(results.conclusion()).keySet())
                    .containsExactly("u_day_2.north", "u_day_4.north", "u_day_2.south", "u_day_4.south");
            assertThat(found(results)).containsExactly(new double[] {0.25, 0.25, 0.75, 0.75}, within(0.002));
            assertThat(mean(results, 0, "early")).isEqualTo(0.15);
            assertThat(mean(results, 0, "late")).isZero();
        }
    }

    /**
     * With Poisson arrivals, and a cost of 25u² beside them, the best u is (0.2, 0.4, 0.6), and any other costs 25·|Δu|² more. The
     * search should get within one standard error of its own trials, whose variance is the 32 arrivals.
     */
    @ParameterizedTest
    @Tag("long")
    @ValueSource(strings = {"gradient", "evolution"})
    void aRandomModelsScheduleIsAsGoodAsItsTrialsCanTell(String method) throws Exception {
        try (SpooledResults results = Runs.of(ARRIVALS, """
                outcomes: {loss: final(X) + 25 * cost}
                optimise: {minimise: loss, subject_to: null, method: %s}
                simulation: {method: binomial}
                """.formatted(method))) {
            double[] u = found(results);

            assertThat(25 * Vectors.sum(3, i -> Math.pow(u[i] - 0.2 * (i + 1), 2)))
                    .isLessThan(Math.sqrt(32.0 / 128));
        }
    }
}

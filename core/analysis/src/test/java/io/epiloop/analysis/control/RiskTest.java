package io.epiloop.analysis.control;

import static io.epiloop.analysis.control.Towns.replay;
import static io.epiloop.analysis.control.Towns.sir;
import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.analysis.control.Towns.Course;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.Trajectories;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A plan is run as a schedule by the engine, on random numbers that the planner never saw. */
class RiskTest {
    private static final int REPLICATES = 2000;

    @Test
    void freshEpidemicsBreakAPlansConditionAtAboutTheStatedRisk() throws Exception {
        assertRate(0.05, "{parameters: {N: 10000, cap: 500, seeds: 20}, simulation: {method: exact}}");
    }

    @ParameterizedTest
    @Tag("long")
    @CsvSource(
            delimiter = '|',
            value = {
                "0.05 | simulation: {method: exact}",
                "0.2 | {parameters: {N: 20000, cap: 1000, seeds: 5}, simulation: {method: exact}}",
                "0.02 | {parameters: {N: 2000, cap: 100, seeds: 10}, simulation: {method: exact}}",
                "0.05 | {parameters: {N: 1e7, cap: 5e5, seeds: 1e4}, simulation: {method: binomial, step: 0.5}}",
                "0.1 | {parameters: {beta: {type: normal, mean: 0.25, sd: 0.01}}, simulation: {method: euler, step: 1}}",
                "0.1 | {simulation: {method: binomial, step: 1}, model: {processes: {drift: {type: random_walk, sd: 0.02, every: 7},"
                        + " shock: {type: gamma_noise, sd: 0.2}},"
                        + " transitions: {infection: S -> I @ beta * exp(drift) * shock * (1 - u) * S * I / N}}}"
            })
    void thatHoldsForEachSourceOfChance(double risk, String patch) throws Exception {
        assertRate(risk, patch);
    }

    /** "Near" is taken as above half. Each bound is widened by three standard errors. */
    private static void assertRate(double risk, String patch) throws Exception {
        Scenario scenario = sir("risk: " + risk, patch, "simulation: {days: 1}");
        Course course = replay(scenario, 0);
        Scenario followed = scenario.patched(Towns.schedule(course.plan("u", 0), 7))
                .patched("{outcomes: {broke: top > cap}, outputs: {series: [I]}, simulation: {days: 140, replicates: "
                        + REPLICATES + "}}");
        double rate = Arrays.stream(Towns.outcome(followed, "broke")).average().orElseThrow();
        assertThat(course.column("1.expects risk")[0]).isBetween(risk / 2, risk);
        assertThat(rate).isBetween(risk / 2 - 3 * standardError(risk / 2), risk + 3 * standardError(risk));
    }

    private static double standardError(double chance) {
        return Math.sqrt(chance * (1 - chance) / REPLICATES);
    }

    @Test
    void theReportGivesTheShareOfEpidemicsThatEverBrokeTheCondition() throws Exception {
        Scenario scenario = sir(
                "risk: 0.3, horizon: 28",
                "{parameters: {N: 4000, cap: 200, seeds: 40}, simulation: {method: exact, days: 60, replicates: 20}}");
        try (SpooledResults results = Runs.of(scenario, 2)) {
            long broke = Arrays.stream(results.outcome(0, 1))
                    .filter(top -> top > 200)
                    .count();
            assertThat(broke).isBetween(1L, 19L);
            assertThat(Runs.exhibit(results, "Predictive control").get(0).get(2))
                    .startsWith(5 * broke + "% (");
        }
    }

    @Test
    void holdsAndBatchesChangeNoDecision() {
        Variant variant = sir(
                        "risk: 0.2, horizon: 42, delay: 3, sees: null, observations: {cases: {of: I, likelihood: {type: poisson}}}",
                        "signals: {cases: {of: I, delay: 2, counts: poisson}}",
                        "{parameters: {N: 4000, cap: 200, seeds: 40}, simulation: {method: exact, days: 40}}")
                .variants()
                .get(0);
        Trajectories together = Simulator.run(variant, 0, 3, Controller.near(Policies.GROUPED), EngineOptions.DEFAULT);
        int lever = variant.series().stream().map(Variant.Series::name).toList().indexOf("u");
        double[] alone = replay(new Scenario("", 1, false, List.of(variant), sir("").question(), "", List.of()), 2)
                .column("u");
        assertThat(alone[40]).isPositive();
        assertThat(IntStream.rangeClosed(0, 40)
                        .mapToDouble(day -> together.value(lever, day, 2))
                        .toArray())
                .containsExactly(alone);
    }
}

package io.epiloop.analysis.control;

import static io.epiloop.analysis.control.Towns.replay;
import static io.epiloop.analysis.control.Towns.sir;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.analysis.control.Towns.Course;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.Scenario;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A policy that knows the epidemic only from its reports. */
class EstimationTest {
    private static final String CASES = "sees: null, observations: {cases: {of: count(infection), new: true,"
            + " likelihood: {type: negative_binomial, mean: 0.4 * x, size: 20}}}";

    /** With a normal prior and normal errors, the posterior after n values has the precision 1 / 4 + n / 9. */
    @Test
    void aConstantThatIsSeenWithNormalErrorsGetsItsExactPosterior() {
        Course course = replay(
                sir(
                        "horizon: 7, sees: null, believes: {parameters: {level: {type: normal, mean: 10, sd: 2}}},"
                                + " observations: {gauge: {of: level, likelihood: {type: normal, sd: 3}}}",
                        "{signals: {gauge: {of: 12 + sin(t)}}, simulation: {days: 9}}"),
                0);
        double precision = 1 / 4.0 + 10 / 9.0;
        double mean = (10 / 4.0 + Arrays.stream(course.column("gauge")).sum() / 9) / precision;
        assertThat(course.last("1.believes level")).isCloseTo(mean, within(1e-4));
        assertThat(course.last("1.believes sd of level")).isCloseTo(1 / Math.sqrt(precision), within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(strings = {"delay: 6", "delay: {mean: 6, sd: 3}, average: 7, weekdays: [2, 1, 1, 1, 1, 0.5, 0.5]"})
    void lateReportsWithNoNoiseLeadToTodaysStateAndTheTrueParameters(String timing) {
        Course course = replay(
                sir(
                        CASES + ", horizon: 42, believes: {parameters: {beta: {type: uniform, min: 0.1, max: 0.6},"
                                + " seeds: {type: log_uniform, min: 1, max: 1000}}}",
                        "signals: {cases: {of: count(infection), new: true, detected: 0.4, " + timing + "}}",
                        "simulation: {days: 80}"),
                0);
        assertThat(course.last("1.believes beta")).isCloseTo(0.25, withinPercentage(2));
        assertThat(course.last("1.believes I")).isCloseTo(course.last("I"), withinPercentage(3));
        assertThat(course.last("1.believes S")).isCloseTo(course.last("S"), withinPercentage(3));
    }

    /**
     * If the filter is right, its errors in units of its own sd have mean 0 and mean square 1. Over n epidemics those have
     * the standard errors 1 / √n and √(2 / n), of which three are allowed.
     */
    @Test
    @Tag("long")
    void theStatedUncertaintyOfAParameterIsHonest() {
        int n = 200;
        Scenario scenario = sir(
                CASES + ", horizon: 28",
                "signals: {cases: {of: count(infection), new: true, detected: 0.4, delay: {mean: 5, sd: 2},"
                        + " counts: {type: negative_binomial, size: 20}}}",
                "{parameters: {beta: {type: uniform, min: 0.2, max: 0.4}}, observables: {truth: beta}}",
                "simulation: {method: leap, days: 50}");
        double[] errors = IntStream.range(0, n)
                .mapToObj(replicate -> replay(scenario, replicate))
                .mapToDouble(course ->
                        (course.last("1.believes beta") - course.last("truth")) / course.last("1.believes sd of beta"))
                .toArray();
        assertThat(Arrays.stream(errors).sum() / n).isCloseTo(0, within(3 / Math.sqrt(n)));
        assertThat(Arrays.stream(errors).map(z -> z * z).sum() / n).isCloseTo(1, within(3 * Math.sqrt(2.0 / n)));
    }

    @Test
    void aPolicyThatBelievesItsLateReportsToBePromptLagsBehind() {
        String signal = "{signals: {sick: {of: I, delay: 7}}, simulation: {days: 20}}";
        String policy =
                "horizon: 7, sees: null, believes: {parameters: {seeds: {type: log_uniform, min: 1, max: 1000}}},"
                        + " observations: {sick: {of: I, %s likelihood: {type: poisson}}}";
        Course knowing = replay(sir(policy.formatted(""), signal), 0);
        Course lagging = replay(sir(policy.formatted("delay: 0,"), signal), 0);
        assertThat(knowing.last("1.believes I")).isCloseTo(knowing.last("I"), withinPercentage(1));
        assertThat(lagging.last("1.believes I")).isLessThan(0.5 * lagging.last("I"));
    }

    @Test
    void aCompartmentBeliefSteersAnEpidemicOnANetwork() throws Exception {
        String network = """
                version: 1
                parameters: {N: 5000, cap: 250}
                model:
                  type: network
                  population: N
                  graph: {type: regular, degree: 20}
                  contacts_per_day: 10
                  transmission: 0.04
                  latent: {type: gamma, mean: 3, shape: 1}
                  infectious: {type: gamma, mean: 7, shape: 1}
                  initial_infectious: 20
                  levers: {lockdown: 0}
                signals: {cases: {of: infected, new: true, detected: 0.5, delay: 3}}
                outcomes: {top: peak(I), cost: integral(lockdown^2)}
                simulation: {days: 100, replicates: 8, seed: 1}
                """;
        Scenario scenario = Towns.withPolicy(network, """
                horizon: 21, risk: 0.1, levers: {u: null, lockdown: {max: 0.9}}, minimise: cost, sees: null,
                observations: {cases: {of: count(infection), new: true, likelihood: {type: poisson, mean: x / 2}}},
                believes: {
                  parameters: {beta: {type: uniform, min: 0.2, max: 0.6}},
                  model: {
                    compartments: {S: N - 20, E: 0, I: 20},
                    transitions: {
                      infection: S -> E @ beta * (1 - lockdown) * S * I / N, onset: E -> I @ E / 3, recovery: I -> @ I / 7}}}
                """);
        assertThat(Arrays.stream(Towns.outcome(scenario.patched("policies: []"), "top"))
                        .min()
                        .orElseThrow())
                .isGreaterThan(500);
        try (SpooledResults results = Runs.of(scenario, 2)) {
            assertThat(Arrays.stream(results.outcome(0, 0)).average().orElseThrow())
                    .isBetween(125.0, 250.0);
            assertThat(Runs.exhibit(results, "Predictive control").get(0).get(2))
                    .contains("%");
        }
    }

    @Test
    void aPolicyTakesOverFromAFittedPastWhoseBreaksAreNotItsOwn() throws Exception {
        String text = Towns.SIR
                        .replace("beta: 0.25", "beta: {type: uniform, min: 0.02, max: 0.06}")
                        .replace("seeds: 100", "seeds: 6000")
                        .replace("days: 365", "days: 40, replicates: 4")
                + """
                fit:
                  data: {path: sick.csv}
                  draws: 100
                  observations: {sick: {of: I, likelihood: {type: poisson}}}
                variants:
                  none: {}
                  planned:
                    policies:
                      - {type: predictive, every: 7, horizon: 28, levers: {u: {min: 0.1, max: 0.8}}, minimise: integral(u),
                         subject_to: [peak(I) <= cap], sees: {S: S, I: I}}
                """;
        Scenario scenario = Scenario.read(
                text.getBytes(StandardCharsets.UTF_8),
                Overrides.NONE,
                new Datasets((path, hash) -> "day,sick\n5,4400\n10,3200\n".getBytes(StandardCharsets.UTF_8)));
        try (SpooledResults results = Runs.of(scenario, 2)) {
            List<String> names = scenario.variants().get(1).outcomes().names();
            assertThat(results.outcome(1, names.indexOf("cost"))[0]).isCloseTo(0.1 * 30, within(1e-9));
            assertThat(results.outcome(1, names.indexOf("top"))).containsOnly(6000);
            assertThat(results.outcome(1, names.indexOf("broke_condition"))).containsOnly(0);
        }
    }
}

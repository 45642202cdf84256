package io.epiloop.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.LocalRun;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Independent samples of the two methods, from seeds 1 and 2, may differ by four standard errors in each mean and variance. */
@Tag("soak")
class LeapAgainstExactTest {
    private static final int REPLICATES = 1024;

    /** The patch that removes all other variants. */
    static String only(Scenario scenario, String variant) {
        return scenario.variants().stream()
                .map(Variant::name)
                .filter(name -> !name.equals(variant))
                .map(name -> name + ": null")
                .collect(Collectors.joining(", ", "variants: {", "}"));
    }

    private static SpooledResults run(Scenario scenario, String method, int seed) throws Exception {
        return LocalRun.run(
                scenario.patched("{parameters: {N: 100000}, simulation: {method: %s, seed: %s, replicates: %s}}"
                        .formatted(method, seed, REPLICATES)),
                Policies::decide,
                EngineOptions.DEFAULT,
                2,
                done -> {});
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    private static double[] squares(double[] values) {
        double mean = mean(values);
        return Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .toArray();
    }

    private static void assertSameMean(String what, double[] leap, double[] exact) {
        assertThat(mean(leap))
                .as(what)
                .isCloseTo(
                        mean(exact),
                        within(4 * Math.sqrt((mean(squares(leap)) + mean(squares(exact))) / (REPLICATES - 1))));
    }

    @ParameterizedTest
    @CsvSource({"forslid, quarantine", "berger, testing", "hornstein, tracing_and_tests"})
    void theyAgreeInMeanAndSpreadAtAHundredThousandPeople(String example, String variant) throws Exception {
        Scenario scenario =
                SimulatedScenario.example(example).patched(only(SimulatedScenario.example(example), variant));
        try (SpooledResults exact = run(scenario, "exact", 1);
                SpooledResults leap = run(scenario, "leap", 2)) {
            List<String> outcomes = scenario.variants().get(0).outcomes().names();
            for (int i = 0; i < outcomes.size(); i++) {
                double[] leaped = leap.outcome(0, i, new Span(0, REPLICATES));
                double[] stepped = exact.outcome(0, i, new Span(0, REPLICATES));
                assertSameMean("mean of " + outcomes.get(i), leaped, stepped);
                assertSameMean("variance of " + outcomes.get(i), squares(leaped), squares(stepped));
            }
        }
    }
}

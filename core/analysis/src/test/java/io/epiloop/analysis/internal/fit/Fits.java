package io.epiloop.analysis.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.Scenario;
import io.epiloop.testing.internal.PublicData;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Map;

/** Reads and runs scenarios whose data files are given as text. */
final class Fits {
    private Fits() {}

    /** A path that is not among the files is looked for in the public data. */
    static Scenario read(String yaml, Map<String, String> files) {
        return Scenario.read(
                ("version: 1\n" + yaml).getBytes(StandardCharsets.UTF_8),
                Overrides.NONE,
                new Datasets((path, sha256) -> files.containsKey(path)
                        ? files.get(path).getBytes(StandardCharsets.UTF_8)
                        : Files.readAllBytes(PublicData.file("data/" + path))));
    }

    static Scenario read(String yaml, String data) {
        return read(yaml, Map.of("data.csv", data));
    }

    static LikelihoodEstimate likelihood(Scenario scenario, int particles, int repeats) throws InterruptedException {
        return LikelihoodEstimate.of(
                scenario, particles, repeats, 2, Controller.near(Policies.GROUPED), EngineOptions.DEFAULT);
    }

    static Conclusion.Fit fit(Scenario scenario) throws Exception {
        try (SpooledResults results = Runs.of(scenario, 2)) {
            return results.conclusion().getFit();
        }
    }

    static Sample draws(Conclusion.Fit fit, String parameter) {
        return Sample.of(fit.getParametersList().stream()
                .filter(each -> each.getName().equals(parameter))
                .findFirst()
                .orElseThrow()
                .getDrawsList());
    }

    /** Within four standard errors of so many effective draws. That of a standard deviation allows for a kurtosis of up to 9. */
    static void assertPosterior(Conclusion.Fit fit, String parameter, double mean, double sd) {
        double error = sd / Math.sqrt(fit.getEffectiveDraws());
        assertThat(fit.getEffectiveDraws()).isGreaterThan(fit.getKeysCount() / 4.0);
        assertThat(draws(fit, parameter).mean()).as("mean of " + parameter).isCloseTo(mean, within(4 * error));
        assertThat(draws(fit, parameter).sd()).as("sd of " + parameter).isCloseTo(sd, within(4 * Math.sqrt(2) * error));
    }
}

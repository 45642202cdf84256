package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.Scenario;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** Runs small scenarios, and reads their files. */
public final class Runs {
    private Runs() {}

    public static SpooledResults of(Scenario scenario, int threads) throws Exception {
        return LocalRun.run(scenario, Policies::decide, EngineOptions.DEFAULT, threads, standing -> {});
    }

    public static SpooledResults of(String text, String... patches) throws Exception {
        return of(
                Stream.of(patches)
                        .reduce(
                                Scenario.read("version: 1\n" + text).patched("simulation: {seed: 1}"),
                                Scenario::patched,
                                (a, b) -> b),
                2);
    }

    /** One of the scenarios under {@code cases} in the test resources. */
    public static Scenario ofCase(String name) {
        return Scenario.read(Release.resource("/cases/" + name + ".yaml"));
    }

    public static String file(Results results, OutputFile file) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        file.write(results, bytes);
        return bytes.toString(StandardCharsets.UTF_8);
    }

    static OutcomeTable.Row row(Results results, String variant, String outcome) {
        return OutcomeTable.find(OutcomeTable.of(results), variant, outcome).orElseThrow();
    }

    public static List<List<String>> exhibit(Results results, String title) {
        return Exhibit.of(results, OutcomeTable.of(results)).stream()
                .filter(each -> each.title().startsWith(title))
                .findFirst()
                .orElseThrow()
                .rows();
    }

    /** Within four standard errors. */
    static void assertMean(OutcomeTable.Row row, double expected) {
        assertThat(row.mean())
                .as(row.outcome())
                .isCloseTo(expected, within(4 * row.sd() / Math.sqrt(row.replicates())));
    }
}

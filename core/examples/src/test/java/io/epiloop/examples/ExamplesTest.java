package io.epiloop.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.Comparison;
import io.epiloop.analysis.LocalRun;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {
    static List<String> names() {
        return Examples.names();
    }

    /** Stands in for an external controller, which leaves its one lever at 0. */
    private static Decisions decide(CaseCounts request) {
        List<Double> zeros = Collections.nCopies(request.getReplicatesCount(), 0.0);
        return request.getController().isEmpty()
                ? Policies.decide(request)
                : Decisions.newBuilder().addAllLevers(zeros).addAllMemory(zeros).build();
    }

    private static SpooledResults run(Scenario scenario) throws Exception {
        return LocalRun.run(
                scenario,
                ExamplesTest::decide,
                EngineOptions.DEFAULT,
                Runtime.getRuntime().availableProcessors(),
                standing -> {});
    }

    private static Scenario withASmallSearch(Scenario scenario) {
        if (!(scenario.question().search() instanceof Question.Optimise search)) {
            return scenario;
        }
        return scenario.patched(
                search.settings().pieces().isEmpty()
                        ? "optimise: {generations: 1, replicates: 2, tail_mean: null}"
                        : "{simulation: {days: 14}, optimise: {generations: 1, method: evolution, schedule: {%s: {until: null}}}}"
                                .formatted(search.settings().pieces().get(0).lever()));
    }

    @Test
    void everyFileIsOffered() throws IOException {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("epiloop.root"), "examples"))
                .filter(file -> file.toString().endsWith(".yaml"))) {
            assertThat(files.map(file -> file.getFileName().toString().replace(".yaml", "")))
                    .containsExactlyInAnyOrderElementsOf(names());
        }
    }

    @Test
    void theReadmeShowsTheWholeScenarioThatItRuns() {
        String scenario = Examples.text("sir-lockdown").replaceAll("(?m)^#.*\n", "");

        assertThat(Path.of(System.getProperty("epiloop.root"), "README.md"))
                .content(StandardCharsets.UTF_8)
                .contains("```yaml\n" + scenario + "```");
    }

    @ParameterizedTest
    @MethodSource("names")
    void eachRunsAtASmallSize(String name) throws Exception {
        Scenario scenario = Scenario.read(
                Examples.text(name).getBytes(StandardCharsets.UTF_8),
                new Overrides(Map.of(), 2, null),
                Datasets.UNOPENED);

        try (SpooledResults results = run(withASmallSearch(scenario))) {
            assertThat(OutcomeTable.of(results))
                    .isNotEmpty()
                    .allMatch(row -> row.replicates() == 2 && Double.isFinite(row.mean()));
        }
    }

    @Test
    @Tag("soak")
    void theBestThresholdsKeepTheirBoundAndNoPolicyThatDoesSoIsClearlyCheaper() throws Exception {
        try (SpooledResults results = run(Scenario.read(Examples.text("optimise-thresholds")))) {
            List<OutcomeTable.Row> rows = OutcomeTable.of(results);
            Set<String> safe = rows.stream()
                    .filter(row -> row.outcome().equals("overload") && row.meanLow() <= 0.05)
                    .map(OutcomeTable.Row::variant)
                    .collect(Collectors.toSet());
            List<Comparison> labour = Comparison.of(results).stream()
                    .filter(row -> row.outcome().equals("labour_lost_pct"))
                    .toList();

            assertThat(safe).contains("best", "A").doesNotContain("F");
            assertThat(labour).extracting(Comparison::variant).containsExactly("A", "B", "C", "D", "E", "F");
            assertThat(labour).filteredOn(row -> safe.contains(row.variant())).allMatch(row -> row.high() > 0);
        }
    }
}

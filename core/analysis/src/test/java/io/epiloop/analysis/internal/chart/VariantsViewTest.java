package io.epiloop.analysis.internal.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Scenario;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VariantsViewTest {
    /** X is a · t. */
    private static final String RISING = """
            version: 1
            parameters: {a: 1, beds: 50}
            model: {compartments: {X: 0}, levers: {shut: 0}, transitions: {rise: -> X @ a}}
            outcomes: {highest: peak(X)}
            simulation: {method: euler, step: 1, days: 10, seed: 1}
            """;

    private static List<String> lines(Scenario scenario) {
        return ReferenceLines.of(scenario, 0).stream()
                .map(line -> line.series() + " " + line.kind() + " " + Numbers.text(line.value()))
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "outcomes: {over: peak(X) > beds}|X capacity 50",
                "outcomes: {fine: 2 * beds >= highest and final(X) > 3}|X capacity 100",
                "outcomes: {days_over: integral(X / 4 > beds), shut_days: integral(shut > 0)}|X capacity 200",
                "outcomes: {over: peak(X * X) > beds}|",
                "policies: [{type: on_off, signal: X, lever: shut, high: 1, on_above: 8}]|X on above 8",
                "policies: [{type: on_off, signal: 2 * X / beds, lever: shut, high: 1, on_above: 8, off_below: 4}]"
                        + "|X on above 200;X off below 100",
                "policies: [{type: tiers, signal: X, lever: shut, levels: [{on_above: 2, value: 1}, {on_above: 5, off_below: 3, value: 2}]}]"
                        + "|X on above 2;X on above 5;X off below 3",
                "policies: [{type: pid, signal: X, lever: shut, target: 7, kp: 1}]|X target 7",
                "policies: [{type: predictive, every: 2, horizon: 4, levers: {shut: {max: 1}}, minimise: integral(shut),"
                        + " subject_to: [peak(X) <= beds], sees: {X: X}}]|X capacity 50",
                "optimise: {parameters: {a: {min: 0, max: 9}}, maximise: highest, subject_to: {highest: {max: 60}}}|X capacity 60"
            })
    void levelsComeFromOutcomesConstraintsAndPolicies(String patch, @Nullable String expected) {
        assertThat(String.join(";", lines(Scenario.read(RISING).patched(patch))))
                .isEqualTo(Objects.toString(expected, ""));
    }

    @Test
    void aLevelThatNeedsALargeArrayIsLeftOutWithAndWithoutTheFile() {
        List<String> regions = IntStream.range(0, 51).mapToObj(i -> "r" + i).toList();
        byte[] file = regions.stream()
                .flatMap(from -> regions.stream().map(to -> from + "," + to + ",2\n"))
                .collect(Collectors.joining("", "from,to,share\n", ""))
                .getBytes(StandardCharsets.UTF_8);
        Scenario opened = Scenario.read("""
                version: 1
                strata: {region: %s}
                parameters: {way.region.region2: {path: ways.csv}, alarm: 3 * way.r1.r2}
                model: {compartments: {X.region: 0}, levers: {shut: 0}, transitions: {rise: -> X.region @ 1}}
                policies: [{type: on_off, signal: X, lever: shut, high: 1, on_above: alarm}]
                outcomes: {over: peak(X) > 9}
                simulation: {method: euler, algorithm: sparse, step: 1, days: 2, seed: 1}
                """.formatted(regions), new Datasets((path, hash) -> file));
        assertThat(lines(opened)).containsExactly("X capacity 9");
        assertThat(lines(Scenario.readStored(opened.json(), Datasets.UNOPENED))).isEqualTo(lines(opened));
    }

    @Test
    void aReportHasEachPointOfASweepAndTheCurvesThatItDoesNotChart() throws Exception {
        try (SpooledResults results = Runs.of(
                Scenario.read(RISING + "variants: {plain: {}, swept: {sweep: {a: {from: 1, to: 9, step: 1}}}}"), 1)) {
            JsonNode view = new ObjectMapper().readTree(VariantsView.jsonWithSpares(results, OutcomeTable.of(results)));
            assertThat(view.get("standard")).hasToString("[0,1,2,3,5,6,7,9]");
            assertThat(view.get("spares").findValuesAsText("name")).containsExactly("swept[a=4]", "swept[a=8]");
            assertThat(view.at("/sweep/swept/0")).isEmpty();
            assertThat(view.at("/sweep/swept/4")).hasToString("{\"a\":4}");
            assertThat(view.at("/sweep/outcomes/0/estimates/4")).hasToString("[40,40,40,\"40\",\"\"]");

            VariantChoice choice = VariantChoice.parse(results.scenario(), List.of("8", "0", "8"));
            assertThat(RunCharts.totals(results, choice).get(1).curves())
                    .extracting(curve -> curve.name() + " " + curve.y()[10])
                    .containsExactly("plain 10.0", "swept[a=8] 80.0");
            assertThatThrownBy(() -> VariantChoice.parse(results.scenario(), List.of("10")))
                    .hasMessage("choose up to 20 variants, each by its position from 0 to 9");
        }
    }
}

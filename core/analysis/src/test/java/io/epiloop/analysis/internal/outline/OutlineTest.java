package io.epiloop.analysis.internal.outline;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.OutputFile;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.internal.document.YamlReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutlineTest {
    private static FlowDiagram diagram(String scenario) {
        return FlowDiagram.of(YamlReader.read(scenario, new ArrayList<>()));
    }

    private static Stream<String> arrows(FlowDiagram diagram) {
        return diagram.arrows.stream()
                .map(each -> each.from() + ">" + each.to() + " " + each.kind() + " " + each.name() + each.levers());
    }

    @Test
    void arrowsShowWhoLeavesAndWhoArrives() {
        assertThat(arrows(diagram("""
                model:
                  compartments: {S: 9, I: 1, W: 0}
                  levers: {lockdown: 0, doses: 0}
                  helpers: {force: contacts * I, contacts: 1 - lockdown + 0 * force}
                  transitions:
                    infection: S + I -> 2 I @ force * S
                    birth: -> S @ 1
                    shedding: I -> I + W @ I
                    decay: W -> @ W
                    typo: I -> Q @ 1
                    unfinished: S -
                  events: [{at: 5, move: [{from: S, to: W, count: doses}]}]
                """)))
                .containsExactly(
                        "S>I flow infection[lockdown]",
                        ">S flow birth[]",
                        "I>W source shedding[]",
                        "W> flow decay[]",
                        "S>W event at 5[doses]");
    }

    @Test
    void allStrataOfACompartmentShareItsBox() {
        FlowDiagram diagram = diagram("""
                strata: {age: [young, old], region: {path: people.csv}}
                model:
                  compartments: {S.age.region: 9, I.age.region: 1}
                  stages: {I.age.region: 3}
                  transitions:
                    infection: S.age.region -> I.age.region @ 1
                    travel: I.age.region -> I.age.region2 @ 1
                """);
        assertThat(diagram.boxes.values())
                .containsExactly(
                        new FlowDiagram.Box("S", List.of("by age, region")),
                        new FlowDiagram.Box("I", List.of("by age, region", "3 stages", "between strata: travel")));
        assertThat(arrows(diagram)).containsExactly("S>I flow infection[]");
    }

    @Test
    void aNetworkHasAnArrowForEachLayer() {
        assertThat(arrows(diagram("""
                model:
                  type: network
                  layers: {home: {}, school: {activity: 1 - closed}}
                  levers: {closed: 0, lockdown: 0}
                  immunity: {type: fixed, mean: 90}
                """)))
                .containsExactly(
                        "S>E flow home[lockdown]",
                        "S>E flow school[closed, lockdown]",
                        "E>I flow []",
                        "I>R flow []",
                        "R>S flow waning[]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[1]", "model: 3", "{model: {compartments: [S], transitions: x}, policies: {a: 1}}"})
    void aDraftOfAnyShapeHasADiagram(String draft) {
        assertThat(diagram(draft).json()).startsWith("{\"boxes\":[],\"arrows\":[]");
    }

    @Test
    void theReportShowsTheParametersAndAScenarioThatGivesTheSameResults() throws Exception {
        try (SpooledResults results = Runs.of("""
                        parameters: {a: 2, b: {type: uniform, min: 1, max: 2}, c: a / 4}
                        model: {compartments: {X: 0}, transitions: {rise: -> X @ a * b * c}}
                        outcomes: {last: final(X), big: final(X) > 9}
                        variants: {fast: {parameters: {a: 3}}, swept: {sweep: {a: [4, 5]}}}
                        simulation: {days: 5, replicates: 4, seed: 1}
                        """);
                SpooledResults again = Runs.of(Scenario.read(listingOf(results)), 1)) {
            Scenario scenario = results.scenario();
            assertThat(ParameterTable.of(scenario, YamlReader.read(scenario.json(), new ArrayList<>()))
                            .rows())
                    .containsExactly(
                            List.of("a", "2", "3 in fast; swept over [4, 5] in swept"),
                            List.of("b", "{type: uniform, min: 1, max: 2}", ""),
                            List.of("c", "a / 4", ""));
            assertThat(Runs.file(again, OutputFile.REPORT))
                    .contains("<h2>Cost map</h2>", "<td>a / 4</td>")
                    .isEqualTo(Runs.file(results, OutputFile.REPORT));
        }
    }

    private static String listingOf(Results results) throws IOException {
        String report = Runs.file(results, OutputFile.REPORT);
        return report.substring(report.indexOf('>', report.indexOf("<pre class")) + 1, report.indexOf("</pre>"))
                .replace("&gt;", ">");
    }
}

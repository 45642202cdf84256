package io.epiloop.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.policy.Policies;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportingGridTest {
    private static final String REGIONS = """
            strata: {region: [north, south]}
            model:
              compartments: {I.region: 50}
              levers: {lockdown.region: 0}
              transitions: {birth: -> I.region @ 20 * (1 - lockdown.region), death: I.region -> @ I.region / 4}
            policies: [{type: on_off, signal: I.region, on_above: 60, lever: lockdown.region, high: 0.5}]
            outcomes: {top: peak(I.north), days: integral(lockdown.south), rows: sum(I)}
            variants: {a: {}, b: {observables: {twice: 2 * I}}}
            outputs: {trajectories: 2}
            simulation: {days: 16, replicates: 20}
            """;

    @Test
    void aShorterLastIntervalHasItsTrueWeight() throws Exception {
        Scenario scenario =
                Runs.ofCase("short-last-row").patched("outcomes: {people: integral(I), clock: integral(t)}");
        try (SpooledResults results = Runs.of(scenario, 1)) {
            assertThat(OutcomeTable.of(results))
                    .extracting(OutcomeTable.Row::mean)
                    .containsExactly(9.0, 3.0, 0.125, 0.125, 80.0, 80.0, 28.0, 7.0);
        }
    }

    @Test
    void aMeanOverEvenRowsIsTheirSumOverTheirNumber() throws Exception {
        try (SpooledResults results = Runs.of("""
                model: {compartments: {X: 0}}
                outcomes: {m: mean(t < 0.5)}
                simulation: {days: 1, report_every: 1/3, method: ode}
                """)) {
            assertThat(results.outcome(0, 0)).containsExactly(2.0 / 3);
        }
    }

    @Test
    void aSumOverWeeklyRowsEarnsANoteWhoseRemedyWorks() throws Exception {
        Scenario scenario = Runs.ofCase("weekly-rows");
        Scenario remedied = scenario.patched("{variants: null, outputs: {every: 7}}");

        assertThat(scenario.notes())
                .singleElement()
                .asString()
                .contains("tests_made", "(in weekly)", "adds rows", "outputs.every", "integral");
        assertThat(remedied.notes()).isEmpty();
        try (SpooledResults results = Runs.of(remedied, 1)) {
            assertThat(results.outcome(0, 0)).containsOnly(280);
            assertThat(results.bands(0, 0).get("mean")).hasSize(5);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "integral(tests), change between them",
        "peak(I), between two rows",
        "integral(I), outputs.every",
        "mean(I), change between them",
        "integral(test_capacity), ''",
        "final(R), ''"
    })
    void otherOutcomesThatWeeklyRowsWouldSpoilEarnANoteToo(String outcome, String note) {
        List<String> notes = Runs.ofCase("weekly-rows")
                .patched("outcomes: {tests_made: " + outcome + "}")
                .notes();

        assertThat(notes).hasSize(note.isEmpty() ? 0 : 1).allMatch(each -> each.contains(note));
    }

    @Test
    void outputsChooseRowsOfTheFilesAndChangeNoOutcome() throws Exception {
        try (SpooledResults all = Runs.of(REGIONS);
                SpooledResults some = Runs.of(REGIONS, "outputs: {series: [I, lockdown.region, twice], every: 7}");
                SpooledResults none = Runs.of(REGIONS, "outputs: {series: []}")) {
            assertThat(Runs.file(all, OutputFile.OUTCOMES))
                    .isEqualTo(Runs.file(some, OutputFile.OUTCOMES))
                    .isEqualTo(Runs.file(none, OutputFile.OUTCOMES));
            for (OutputFile file : List.of(OutputFile.SERIES, OutputFile.TRAJECTORIES)) {
                assertThat(Runs.file(some, file).lines().skip(1))
                        .isNotEmpty()
                        .containsExactlyElementsOf(Runs.file(all, file)
                                .lines()
                                .filter(line -> line.matches(".*,(0|7|14|16),(I|lockdown\\.\\w+|twice),.*"))
                                .toList());
                assertThat(Runs.file(none, file)).hasLineCount(1);
            }
            assertThat(Report.charts(some)).hasSize(4);
            for (Variant variant : some.scenario().variants()) {
                assertThat(Variant.read("on a worker", variant.json(), Datasets.UNOPENED)
                                .series())
                        .isEqualTo(variant.series());
                assertThat(Replay.of(variant, 0, Policies::decide).headings()).contains("I.north");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            outputs: {series: [I.nort]} | did you mean 'I.north'?
            outputs: {series: I}        | expected a list
            outputs: {every: 2.5}       | must be a multiple of simulation.report_every, which is 1
            outputs: {every: 0}         | must be above 0
            """)
    void aBadChoiceIsRefused(String patch, String cause) {
        assertThatThrownBy(() -> Runs.of(REGIONS, patch))
                .isInstanceOf(InvalidScenarioException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource({"7, 0", "1, 1"})
    void aLeverEarnsANoteOnlyIfItMovesBetweenRows(int every, int notes) {
        Scenario scenario = Scenario.read("""
                version: 1
                model: {compartments: {I: 50}, levers: {u: 0}, transitions: {death: I -> @ u * I}}
                policies: [{type: on_off, signal: I, on_above: 20, lever: u, high: 0.5, every: %d}]
                outcomes: {used: integral(u)}
                simulation: {days: 28, report_every: 7}
                """.formatted(every));

        assertThat(scenario.notes()).hasSize(notes);
    }

    @Test
    void anIndexChoosesTheTrueSeriesOfEachStratum() {
        Scenario scenario = Scenario.read("version: 1\n" + REGIONS)
                .patched("{signals: {seen.region: {of: I.region}}, outputs: {series: [seen.region_true]}}");

        assertThat(scenario.variants().get(0).series())
                .extracting(Variant.Series::name)
                .containsExactly("seen.north_true", "seen.south_true");
    }
}

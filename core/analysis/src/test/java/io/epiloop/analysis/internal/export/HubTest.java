package io.epiloop.analysis.internal.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.epiloop.analysis.OutputFile;
import io.epiloop.analysis.Release;
import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.analysis.internal.report.RunWarnings;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HubTest {
    private static final String OWN_TASKS = Release.resource("/tasks.json");

    /** X rises by 10 a day in one place and by 20 in the other. Day 0 is the Sunday before the round's Saturday. */
    private static final String FORECAST = """
            version: 1
            strata: {place: ["01", "02"]}
            parameters: {speed.place: [10, 20], u: {type: uniform, min: 0, max: 0.001}}
            model: {compartments: {X.place: 0}, transitions: {arrival: -> X.place @ speed.place + u}}
            outputs:
              hub:
                tasks: tasks.json
                round: 2024-11-23
                values: {age: 65+}
                targets:
                  wk inc hosp: {of: X.place, new: true, values: {location: place}}
                  wk cum hosp: {of: X.place, at_end: true, values: {location: place}}
                  share: {of: 1 / 14}
            simulation: {method: euler, step: 1, days: 23, replicates: 15, start_date: 2024-11-17, seed: 1}
            """;

    private static final String PROJECTION = """
            version: 1
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ 2}}
            variants: {A-%1$s: {}, B-%1$s: {}, C-%1$s: {}, D-%1$s: {}}
            outputs: {hub: {tasks: tasks.json, %2$s}}
            simulation: {days: %3$d, start_date: %4$s, seed: 1}
            """;
    private static final String NEW =
            "inc death: {of: X, new: true}, inc hosp: {of: X, new: true}, inc case: {of: X, new: true}";
    private static final String ALL = NEW
            + ", cum death: {of: X, at_end: true}, cum hosp: {of: X, at_end: true}, cum case: {of: X, at_end: true}";

    private static Scenario read(String scenario, String tasks) {
        return Scenario.read(scenario, new Datasets((path, hash) -> tasks.getBytes(StandardCharsets.UTF_8)));
    }

    /** From the resolved scenario, without the hub's file, as a server has it. */
    private static String validFile(String scenario, String tasks, int round) throws Exception {
        Scenario resolved = Scenario.readStored(read(scenario, tasks).json(), Datasets.UNOPENED);
        Variant first = resolved.variants().get(0);
        assertThat(Variant.read("on a worker", first.json(), Datasets.UNOPENED).outputs())
                .isEqualTo(first.outputs());
        try (SpooledResults results = Runs.of(resolved, 2)) {
            String file = Runs.file(results, OutputFile.HUB);
            HubRules.assertValid(
                    file, new ObjectMapper().readTree(tasks).get("rounds").get(round));
            assertThat(RunWarnings.of(results)).isEmpty();
            assertThat(Runs.file(results, OutputFile.HUB_PARQUET)).startsWith("PAR1");
            return file;
        }
    }

    private static String sharedTasks() throws IOException {
        Path path = Path.of(System.getProperty("epiloop.root")).resolveSibling("shared/data/hub/tasks.json");
        Assumptions.assumeTrue(Files.exists(path), "skipped, because ../shared/data/hub/tasks.json is absent");
        return Files.readString(path);
    }

    @Test
    void aForecastHubGetsItsColumnsWeeksAndOutputTypes() throws Exception {
        assertThat(validFile(FORECAST, OWN_TASKS, 0))
                .startsWith(
                        "reference_date,target,horizon,location,age,target_end_date,output_type,output_type_id,value\n")
                .contains(
                        "2024-11-23,wk inc hosp,0,01,65+,2024-11-23,quantile,0.5,70\n",
                        "2024-11-23,wk cum hosp,2,02,65+,2024-12-07,sample,15,420\n",
                        "2024-11-23,share,1,US,NA,2024-11-30,mean,NA,0.")
                .hasLineCount(1 + 2 * 2 * 3 * (3 + 15) + 1);
    }

    @Test
    void optionalSamplesAreLeftOutIfThereAreTooFew() throws Exception {
        assertThat(validFile(FORECAST.replace("replicates: 15", "replicates: 9"), OWN_TASKS, 0))
                .doesNotContain("sample");
    }

    @Test
    void theTrialsOfASearchNeedNotMeetTheHubsDemands() throws Exception {
        String search = """
                outcomes: {x: final(X.01)}
                solve: {parameter: speed.01, min: 1, max: 20, outcome: x, target: 230, replicates: 5}
                """;

        try (SpooledResults results = Runs.of(read(FORECAST + search, OWN_TASKS), 2)) {
            assertThat(Runs.file(results, OutputFile.HUB)).contains("wk inc hosp,0,01,65+,2024-11-23,sample,15,70\n");
        }
    }

    @Test
    void theRulesCatchABrokenFile() throws Exception {
        String file = validFile(FORECAST, OWN_TASKS, 0);
        JsonNode round = new ObjectMapper().readTree(OWN_TASKS).at("/rounds/0");
        for (String broken : List.of(
                file.replaceFirst(".*,quantile,0.9,.*\n", ""),
                file.replaceAll(".*,02,.*\n", ""),
                file.replaceFirst("quantile,0.1,70", "quantile,0.1,71"),
                file.replaceFirst("65\\+", "65"))) {
            assertThatThrownBy(() -> HubRules.assertValid(broken, round)).isInstanceOf(AssertionError.class);
        }
    }

    @Test
    void everyRoundOfAScenarioHubGetsAValidFile() throws Exception {
        String tasks = sharedTasks();

        assertThat(validFile(
                        PROJECTION.formatted("2021-03-05", "location: US, targets: {" + ALL + "}", 91, "2021-03-07"),
                        tasks,
                        0))
                .hasLineCount(1 + 4 * 6 * 13 * 24);
        assertThat(validFile(
                        PROJECTION.formatted(
                                "2022-05-09",
                                "location: '01', targets: {prop X: {of: 0.1}, " + ALL + "}",
                                182,
                                "2022-06-05"),
                        tasks,
                        1))
                .hasLineCount(1 + 4 * 26 * (6 * 26 + 1));
        assertThat(validFile(
                        PROJECTION.formatted(
                                "2022-05-02",
                                "location: BE, values: {age_group: 0-130}, targets: {" + NEW + "}",
                                14,
                                "2022-05-02"),
                        tasks,
                        2))
                .hasLineCount(1 + 4 * 3 * 2 * 100);
        assertThat(validFile(
                        PROJECTION.formatted("2022-09-04", "location: US, targets: {" + NEW + "}", 14, "2022-09-04"),
                        tasks,
                        3))
                .contains("US,inc case,2022-09-10,sample,1,", "US,inc case,2022-09-17,sample,100,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            D-2021-03-05: {}  | E: {}                             | no scenario_id 'E'; name each variant as one of A-2021-03-05
            , D-2021-03-05: {} | ''                               | requires the scenario_id D-2021-03-05 too; add a variant
            days: 91          | days: 83                          | raise simulation.days to 84
            2021-03-07        | 2021-03-08                        | set 'round' to one of 2021-03-07, 2022-06-05
            """)
    void aScenarioThatDoesNotFitAScenarioHubIsRefused(String from, String to, String cause) throws Exception {
        String tasks = sharedTasks();
        String scenario = PROJECTION.formatted("2021-03-05", "location: US, targets: {" + ALL + "}", 91, "2021-03-07");

        assertThatThrownBy(() -> read(scenario.replace(from, to), tasks)).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            round: 2024-11-23      | round: 2024-11-24           | set 'round' to one of 2024-11-23, 2024-11-30
            days: 23               | days: 13                    | raise simulation.days to 14
            date: 2024-11-17       | date: 2024-11-18            | horizon 0 begins on 2024-11-17
            values: {age: 65+}     | samples: 12                 | write values: {age: …} with one of 0-64, 65+
            age: 65+               | age: 65                     | the hub has no age '65'
            '"02"]'                | US]                         | requires the location 02 too
            'wk inc hosp:'         | 'wk inc hops:'              | did you mean 'wk inc hosp'?
            'wk inc hosp:'         | '#'                         | the hub requires wk inc hosp too
            'at_end: true,'        | ''                          | a cumulative target needs 'at_end: true'
            'share:'               | 'trend:'                    | requires the output type pmf
            'share:'               | 'peak week:'                | week by week
            'new: true,'           | 'samples: 21,'              | takes from 10 to 20 samples
            'new: true,'           | 'quantiles: [0.5],'         | the hub's tasks decide it
            'version: 1'           | '{a: {}, b: {}}'            | keep one variant
            """)
    void aScenarioThatCannotMakeAValidFileIsRefusedWithTheRemedy(String from, String to, String cause) {
        String scenario = from.equals("version: 1") ? FORECAST + "variants: " + to : FORECAST.replace(from, to);

        assertThatThrownBy(() -> read(scenario, OWN_TASKS))
                .isInstanceOf(InvalidScenarioException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aFileThatIsNoTasksIsRefused() {
        assertThatThrownBy(() -> read(FORECAST, "<html>")).hasMessageContaining("tasks.json, line 1: this is not JSON");
        assertThatThrownBy(() -> read(FORECAST, "{}")).hasMessageContaining("it has no rounds");
    }

    @Test
    void aValueBeyondTheHubsBoundsGetsAWarning() throws Exception {
        try (SpooledResults results = Runs.of(read(FORECAST.replace("1 / 14", "1"), OWN_TASKS), 1)) {
            assertThat(Runs.file(results, OutputFile.RUN))
                    .contains("it takes share from 0 to 1, and base has 7 at horizon 1");
        }
    }

    @Test
    void theUserMayNameTheColumns() throws Exception {
        String scenario = """
                model: {compartments: {X: 0}, transitions: {arrival: -> X @ 2}}
                outputs: {hub: {columns: %s, values: {age: all}, quantiles: [0.5], samples: 0, targets: {x: {of: X, new: true}}}}
                simulation: {days: 7, method: euler, step: 1, start_date: 2024-11-17}
                """;
        try (SpooledResults listed = Runs.of(scenario.formatted("[age, forecast_date, horizon]"));
                SpooledResults mapped =
                        Runs.of(scenario.formatted("{week: target_end_date, what: target, age: value}"))) {
            assertThat(Runs.file(listed, OutputFile.HUB))
                    .isEqualTo(
                            "age,forecast_date,horizon,output_type,output_type_id,value\nall,2024-11-17,1,quantile,0.5,14\n");
            assertThat(Runs.file(mapped, OutputFile.HUB))
                    .isEqualTo("week,what,age,output_type,output_type_id,value\n2024-11-23,x,all,quantile,0.5,14\n");
        }
        assertThatThrownBy(() -> Runs.of(scenario.formatted("[age, horizon, race]")))
                .hasMessageContaining("say what the column 'race' holds");
    }

    @Test
    void anIndexFillsAColumnWhoseValuesNoLabelCanSpell() throws Exception {
        String scenario = FORECAST.replace("\"02\"]}", "\"02\"], group: [a65plus, a0_64]}")
                .replace("values: {location: place}", "values: {location: place, age: group}")
                .replace("{speed.place:", "{share.group: [1, 3], speed.place:")
                .replace("of: X.place", "of: share.group * X.place");

        assertThat(validFile(scenario, OWN_TASKS, 0))
                .contains(
                        "wk inc hosp,0,01,65+,2024-11-23,quantile,0.5,70\n",
                        "wk inc hosp,0,01,0-64,2024-11-23,quantile,0.5,210\n");
        assertThat(read(scenario, OWN_TASKS).notes()).anyMatch(note -> note.contains("a0_64 as '0-64'"));
        assertThatThrownBy(() -> read(scenario.replace("a0_64", "a0_17"), OWN_TASKS))
                .hasMessageContaining("the hub has no age 'a0_17'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            inc death: {of: D}                   | 1
            wk inc case: {of: count(onset) / 2}  | 1
            incidence: {of: D, at_end: true}     | 1
            inc death: {of: D, new: true}        | 0
            inc death: {of: I / 10}              | 0
            province: {of: D}                    | 0
            """)
    void anIncidenceOverARunningTotalGetsANote(String target, int notes) {
        Scenario scenario = Scenario.read("""
                version: 1
                model: {compartments: {I: 0, D: 0}, transitions: {onset: -> I @ 2, death: I -> D @ I / 10}}
                outcomes: {dead: final(D)}
                outputs: {hub: {location: US, targets: {beds: {of: I}, %s}}}
                simulation: {days: 14, start_date: 2024-11-17}
                """.formatted(target));

        assertThat(scenario.notes()).hasSize(notes).allMatch(note -> note.contains("write 'new: true'"));
    }
}

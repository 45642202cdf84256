package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the scenarios in docs/explanations, and compares them with the tables on those pages. */
class ExplanationPagesTest {
    private static String read(String page) throws IOException {
        return Files.readString(Path.of(System.getProperty("epiloop.root"), "docs/explanations", page));
    }

    private static Variant scenarioOf(String page) throws IOException {
        return Scenario.read(read(page).split("```(yaml)?\n", -1)[1]).variants().get(0);
    }

    /** The cells of the table that is headed "Day", without the line under its header. */
    private static List<List<String>> tableOf(String page) throws IOException {
        return read(page)
                .lines()
                .dropWhile(line -> !line.startsWith("| Day |"))
                .takeWhile(line -> line.startsWith("|"))
                .filter(line -> !line.startsWith("|-"))
                .map(line -> Arrays.stream(line.substring(1, line.length() - 1).split("\\|", -1))
                        .map(String::strip)
                        .toList())
                .toList();
    }

    /** A column whose heading is code holds that series, rounded to whole people unless it is a lever. */
    @ParameterizedTest
    @ValueSource(strings = {"closed-loop.md", "order-of-a-day.md"})
    void aPagesTableHasTheRowsOfItsScenario(String page) throws IOException {
        Sample sample = Sample.of(scenarioOf(page), EngineOptions.DEFAULT);
        List<List<String>> table = tableOf(page);
        List<String> headings = table.get(0);

        assertThat(table).hasSizeGreaterThan(2);
        assertThat(headings).anyMatch(heading -> heading.startsWith("`"));
        for (List<String> row : table.subList(1, table.size())) {
            for (int column = 1; column < headings.size(); column++) {
                if (headings.get(column).startsWith("`")) {
                    double value = sample.at(headings.get(column).replace("`", ""), Integer.parseInt(row.get(0)))[0];
                    assertThat(Double.parseDouble(row.get(column)))
                            .as("%s on day %s", headings.get(column), row.get(0))
                            .isEqualTo(value < 1 ? value : Math.rint(value));
                }
            }
        }
    }

    @Test
    void theControllerIsAskedOnlyOnTheDaysThatThePageOnHoldsLists() throws IOException {
        Variant variant = scenarioOf("closed-loop.md");

        assertThat(daysAsked(variant, true))
                .isEqualTo(tableOf("holds.md").stream()
                        .skip(1)
                        .map(row -> Integer.parseInt(row.get(0)))
                        .toList());
        assertThat(daysAsked(variant, false)).hasSize(61);
    }

    private static List<Integer> daysAsked(Variant variant, boolean holds) {
        List<Integer> days = new ArrayList<>();
        Controller noting = requests -> {
            requests.forEach(request -> days.add(request.getFirstDecisions(0) + request.getObservationCounts(0) - 1));
            return Sample.POLICIES.decide(requests);
        };
        var unused = Simulator.run(variant, 0, 1, noting, new EngineOptions(true, holds, () -> false));
        return days;
    }
}

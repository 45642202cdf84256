package io.epiloop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.scenario.Scenario;
import org.junit.jupiter.api.Test;

class ForecastTest {
    private static Scenario decay(String people, String method) {
        return Scenario.read("version: 1\nmodel: {compartments: {X: " + people
                + "}, transitions: {loss: X -> @ X / 10}}\nsimulation: {days: 300, method: " + method + "}");
    }

    @Test
    void countsTheEventsOfTheAverageCourse() {
        assertThat(Forecast.of(decay("1e6", "exact")).events()).isCloseTo(100 * 1e6, withinPercentage(1));
    }

    @Test
    void advisesLeapOnlyWhereExactWouldTakeLong() {
        assertThat(Forecast.describe(decay("1e11", "exact")))
                .containsPattern("exact would take about \\d+ hours where leap would take about \\d+ s");
        assertThat(Forecast.describe(decay("1e11", "leap")) + Forecast.describe(decay("1000", "exact")))
                .doesNotContain("would take");
    }

    @Test
    void progressShowsTheRateAndTheTimeLeft() {
        assertThat(ProgressBar.describe(1000, 61_000, 10)).isEqualTo("1,000 of 61,000 replicates, 100/s, 10 min left");
    }
}

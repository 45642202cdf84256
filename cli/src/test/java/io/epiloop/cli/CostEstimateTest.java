package io.epiloop.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.scenario.Scenario;
import org.junit.jupiter.api.Test;

class CostEstimateTest {
    private static Scenario decay(String people, String method) {
        return Scenario.read("version: 1\nmodel: {compartments: {X: " + people
                + "}, transitions: {loss: X -> @ X / 10}}\nsimulation: {days: 300, method: " + method + "}");
    }

    @Test
    void countsTheEventsOfTheAverageCourse() {
        assertThat(CostEstimate.of(decay("1e6", "exact")).events()).isCloseTo(100 * 1e6, withinPercentage(1));
    }

    @Test
    void advisesLeapOnlyWhereExactWouldTakeLong() {
        assertThat(CostEstimate.describe(decay("1e11", "exact")))
                .containsPattern("exact would take about \\d+ hours where leap would take about \\d+ s");
        assertThat(CostEstimate.describe(decay("1e11", "leap")) + CostEstimate.describe(decay("1000", "exact")))
                .doesNotContain("would take");
    }
}

package io.epiloop.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.scenario.Scenario;
import io.epiloop.testing.internal.PublicData;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HornsteinTest {
    /** The policy is in full force from day 0, and an event notes the moment at which I_S stops rising. */
    private static final Scenario CONSTANT =
            SimulatedScenario.example("hornstein").patched("""
            variants: null
            parameters: {ramp_start: -40}
            model:
              compartments: {peak_at: 0, peak_size: 0}
              events: [{when: beta * (I_A + I_AT) < m * I_S and peak_at == 0, set: {peak_at: t, peak_size: I_S}}]
            outcomes: {day: final(peak_at), peak: final(peak_size), early: "at(D, 100)", identified: final(identified)}
            simulation: {method: ode, replicates: 1, days: 1500}
            """);

    @ParameterizedTest
    @CsvSource(textBlock = """
            0, 0, 0, 0, 64.04392, 160656.6, 9610.248, 9817.904, 0
            0.5, 0, 0, 0, 86.22548, 108864.1, 6752.679, 9025.843, 0
            0.7, 0, 0, 0, 107.6762, 74392.02, 2559.812, 7913.059, 0
            0.7, 0.5, 0, 0, 114.7876, 68246.49, 1774.174, 7747.419, 57646.18
            0.7, 1, 0, 0, 121.9076, 62811.55, 1235.158, 7586.322, 106823.4
            0.7, 1, 0, 1, 131.2789, 56555.84, 790.6877, 7380.045, 161271.1
            0.7, 0, 0.1, 0, 123.6823, 56032.58, 1061.619, 7038.581, 233892.2
            0.7, 0.5, 0.01, 0, 116.7319, 65864.6, 1589.671, 7620.444, 96926.8
            0.7, 0.5, 0.1, 0, 133.8578, 50024.18, 665.6773, 6827.047, 269752.6
            1, 1, 0.1, 0, 12.91448, 49.21985, 2.641287, 2.642097, 112.136
            """)
    void odeGivesTheDataFreeCases(
            double quarantine,
            double tracing,
            double testing,
            int corrected,
            double day,
            double peak,
            double early,
            double deaths,
            double identified) {
        String patch = "{parameters: {corrected: %s}, model: {levers: {quarantine: %s, tracing: %s, testing: %s}}}"
                .formatted(corrected, quarantine, tracing, testing);
        try (SimulatedScenario ode = new SimulatedScenario(CONSTANT.patched(patch))) {
            double cost = 4400 * quarantine * (deaths * 60 + identified) + 100 * 1e6 * testing * 1500;
            Map.of(
                            "day",
                            day,
                            "peak",
                            peak,
                            "early",
                            early,
                            "deaths",
                            deaths,
                            "identified",
                            identified,
                            "cost_of_deaths",
                            24.15 * deaths,
                            "cost_of_policy",
                            cost / 1e6)
                    .forEach((name, value) ->
                            assertThat(ode.mean("base", name)).as(name).isCloseTo(value, withinPercentage(0.01)));
        }
    }

    @Test
    void theRampMakes267FullDaysOfTestingIn2020() {
        try (SimulatedScenario ode =
                new SimulatedScenario(SimulatedScenario.example("hornstein").patched(MethodComparison.ODE))) {
            assertThat(ode.mean("tracing_and_tests", "tests")).isCloseTo(267 * 0.1 * 1e6, within(1e-3));
        }
    }

    @Test
    @Tag("long")
    void theTablesAreTheReferencesAndEveryGapFromThePrintHasItsReason() throws IOException {
        Transcript transcript = new Transcript();

        assertThat(Paper.HORNSTEIN.reproduce(transcript).unexplained()).isZero();

        assertThat(transcript.rows).hasSize(3 * 48 + 4 * 30);
        assertThat(transcript.text).contains("The columns with testing do not follow");
        Map<String, Double> reproduced = PublicData.rows(PublicData.file("reference/hornstein.csv")).stream()
                .filter(row -> row.get("case").matches("table(2|3C|A1|A2) .*"))
                .collect(Collectors.toMap(row -> row.get("case"), row -> Double.parseDouble(row.get("reproduced"))));
        assertThat(transcript.rows)
                .filteredOn(row -> !row.get(0).equals("3B"))
                .allSatisfy(row -> assertThat(Double.parseDouble(row.get(5)))
                        .as("%s", row)
                        .isCloseTo(
                                reproduced.get("table%s epsQ=%s epsT=%s f=%s"
                                        .formatted(row.subList(0, 4).toArray())),
                                withinPercentage(0.5)));
    }
}

package io.epiloop.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.scenario.CompartmentModel;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("long")
class BergerTest {
    private static final List<String> OUTCOMES = List.of(
            "deaths_100",
            "deaths_200",
            "deaths_300",
            "deaths_600",
            "output_100",
            "output_200",
            "output_300",
            "output_600",
            "peak_symptomatic",
            "peak_day");
    private static final SimulatedScenario ODE =
            new SimulatedScenario(Berger.atWholeDays().patched(MethodComparison.ODE));

    @AfterAll
    static void close() {
        ODE.close();
    }

    @Test
    void theModelHasThirteenStatesAndThirtyTwoTransitions() {
        CompartmentModel model = (CompartmentModel) ODE.variants().get(0).model();
        assertThat(model.compartments()).hasSize(13);
        assertThat(model.transitions()).hasSize(32);
    }

    @Test
    void eulerGivesTablesSevenToNineToThePrintedDigitButForTwoMisdatedPeaks() {
        Transcript transcript = new Transcript();
        assertThat(Paper.BERGER.reproduce(transcript).unexplained()).isZero();
        assertThat(transcript.verdicts().subList(0, 28)).containsOnly("matches");
        assertThat(transcript.rows.subList(28, 30))
                .extracting(row -> row.get(3) + " " + row.get(6))
                .containsExactly("343 differs (1)", "405 differs (1)");
        assertThat(transcript.text).contains("(1) Table 9 counts");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            baseline, 10363.36, 2580092, 3036213, 3039514, 0.9962233, 0.9071776, 0.9903932, 0.9910603, 6.824401e+07, 166
            common, 740.9063, 24363.2, 231517.4, 880652.3, 0.718801, 0.5815619, 0.5503913, 0.9024337, 6301111, 342
            testing, 610.108, 12472.43, 103954.2, 869607.6, 0.7520994, 0.6535431, 0.6173837, 0.9112923, 5925406, 405
            strong_common, 273.4075, 1606.981, 3084.196, 3910.163, 0.7188517, 0.580996, 0.5302522, 0.8719362, 23988.37, 204
            strong_testing, 262.7855, 1361.44, 2668.984, 3935.937, 0.9090716, 0.8558799, 0.8319956, 0.952231, 19477.84, 215
            """)
    void odeGivesTheContinuousSolution(ArgumentsAccessor row) {
        for (int i = 0; i < OUTCOMES.size(); i++) {
            assertThat(ODE.mean(row.getString(0), OUTCOMES.get(i)))
                    .as(OUTCOMES.get(i))
                    .isCloseTo(row.getDouble(i + 1), withinPercentage(0.01));
        }
    }

    /** Deaths by day 100 vary by about a tenth between replicates, so 2% is four standard errors of 400. */
    @ParameterizedTest
    @CsvSource({"baseline, 10363.36, 3039514", "common, 740.9063, 880652.3", "testing, 610.108, 869607.6"})
    void leapingThroughTheWholeCountryGivesTheContinuousDeaths(String variant, double early, double late) {
        try (SimulatedScenario leap = new SimulatedScenario(Berger.atWholeDays()
                .patched(LeapAgainstExactTest.only(Berger.atWholeDays(), variant))
                .patched("simulation: {replicates: 400, report_every: 100}"))) {
            assertThat(leap.mean(variant, "deaths_100")).isCloseTo(early, withinPercentage(2));
            assertThat(leap.mean(variant, "deaths_600")).isCloseTo(late, withinPercentage(1));
        }
    }

    @Test
    void solveFindsTheEqualDeathsValues() {
        assertThat(Berger.equalDeaths("testing", "confine_negative", "common", MethodComparison.ODE))
                .isCloseTo(0.1781, within(1e-4));
        assertThat(Berger.equalDeaths("strong_testing", "confine_unknown", "strong_common", MethodComparison.ODE))
                .isCloseTo(0.3022, within(1e-4));
    }
}

package io.epiloop.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("long")
class ForslidTest {
    private static final List<String> OUTCOMES =
            List.of("peak", "peak_day", "recovered", "output", "output_change_pct");
    private static final SimulatedScenario ODE =
            new SimulatedScenario(Forslid.tables().patched(MethodComparison.ODE));

    @AfterAll
    static void close() {
        ODE.close();
    }

    @Test
    void eulerGivesBothTablesAndEveryOptimum() {
        Transcript transcript = new Transcript();
        Findings findings = Paper.FORSLID.reproduce(transcript);
        assertThat(transcript.verdicts()).hasSize(61).containsOnly("matches");
        assertThat(transcript.rows.subList(50, 61))
                .extracting(row -> row.get(3))
                .startsWith("94", "114", "115")
                .endsWith("0.50", "0.28");
        assertThat(findings.html()).contains("Figures 16 to 19");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            none, 0.2244952, 114, 0.923813, 359.3063, -1.828878
            Q60-74, 0.2167846, 139, 0.9212214, 353.3742, -3.449666
            Q60-89, 0.2133031, 164, 0.9200178, 347.4161, -5.077576
            Q60-104, 0.2118233, 188, 0.9194441, 341.4452, -6.708949
            Q60-119, 0.211155, 211, 0.919025, 335.4698, -8.341578
            Q60-149, 0.2105742, 254, 0.9167331, 323.5246, -11.60529
            q0.2, 0.1717267, 140, 0.9035698, 353.4812, -3.420442
            q0.4, 0.1900604, 161, 0.9113028, 347.4559, -5.06669
            q0.6, 0.2053181, 184, 0.9171011, 341.4473, -6.708385
            q1.0, 0.2122434, 225, 0.9191806, 329.4918, -9.97493
            """)
    void odeGivesTheContinuousSolution(ArgumentsAccessor row) {
        for (int i = 0; i < OUTCOMES.size(); i++) {
            assertThat(ODE.mean(row.getString(0), OUTCOMES.get(i)))
                    .as(OUTCOMES.get(i))
                    .isCloseTo(row.getDouble(i + 1), withinPercentage(0.01));
        }
    }

    /** With 128 replicates, each mean's standard error is under a fifth of the 1% allowed. */
    @ParameterizedTest
    @CsvSource({"0, 0.2244952, 114, 0.923813, 359.3063", "0.8, 0.211155, 211, 0.919025, 335.4698"})
    void aMillionPeopleSimulatedExactlyComeWithinOnePercentOfIt(ArgumentsAccessor row) {
        try (SimulatedScenario exact = new SimulatedScenario(Forslid.model(
                "{parameters: {q: " + row.getString(0) + "}, simulation: {method: exact, replicates: 128}}"))) {
            for (int i = 0; i < 4; i++) {
                assertThat(exact.mean("base", OUTCOMES.get(i)))
                        .as(OUTCOMES.get(i))
                        .isCloseTo(row.getDouble(i + 1), withinPercentage(1));
            }
        }
    }

    @Test
    void theClosedLoopVersionIsThePapersQuarantineWhenItsPolicyActsOnTheSameDays() {
        try (SimulatedScenario loop = new SimulatedScenario(SimulatedScenario.example("forslid-closed-loop")
                .patched(Forslid.EULER)
                .patched("""
                sweep: null
                policies: [{type: on_off, signal: t >= 60 and t < 120, on_above: 0.5, lever: quarantine, high: q}]
                """))) {
            assertThat(loop.mean("base", "peak")).isCloseTo(0.218358, within(1e-5));
            assertThat(loop.mean("base", "output_change_pct")).isCloseTo(-8.35078, within(0.001));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0.8, 30, minimise: peak, 94",
        "0.8, 30, minimise: recovered, 114",
        "0.8, 30, maximise: output, 115",
        "0.2, 30, minimise: peak, 93",
        "0.2, 30, minimise: recovered, 109",
        "0.2, 30, maximise: output, 111",
        "0.8, 60, minimise: peak, 93",
        "0.8, 60, minimise: recovered, 111",
        "0.8, 60, maximise: output, 112"
    })
    void optimiseFindsThePublishedStartDays(double q, int duration, String goal, int day) {
        try (SimulatedScenario best = new SimulatedScenario(Forslid.model(Forslid.EULER)
                .patched(
                        "{parameters: {q: %s, duration: %d}, optimise: {parameters: {start: {min: 0, max: 200, step: 1}}, %s}}"
                                .formatted(q, duration, goal)))) {
            assertThat(best.found()).isEqualTo(day);
        }
    }
}

package io.epiloop.cli.internal.terminal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.internal.forecast.Alternative;
import io.epiloop.analysis.internal.forecast.Cost;
import io.epiloop.analysis.internal.forecast.Forecast;
import io.epiloop.engine.EngineOptions;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Scenario;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CostEstimateTest {
    private static final Scenario DECAY = Scenario.read("""
            version: 1
            model: {compartments: {X: 1000}, transitions: {loss: X -> @ X / 10}}
            simulation: {days: 300, seed: 1}
            """);

    @Test
    void namesTheCostTheQuickerMethodAndTheLineToWrite() {
        Forecast.Advice leap =
                new Forecast.Advice(Method.EXACT, 7200, new Alternative("leap", Map.of("method", "leap"), false), 3);
        Forecast forecast =
                new Forecast(new Cost(7200, 1.234e9, Cost.Basis.TIMED), 0, null, false, true, List.of(leap));
        assertThat(new CostEstimate(DECAY, forecast).describe()).endsWith("""
                Rough cost: 1,200,000,000 events, 2 hours of one core.
                Method exact would take about 2 hours where leap would take about 3 s. \
                Write 'method: leap' under simulation to switch.""");
    }

    @Test
    void saysSoIfThePilotGotNowhere() {
        Forecast forecast = new Forecast(new Cost(4, 0, Cost.Basis.GUESSED), 0, null, false, true, List.of());
        assertThat(new CostEstimate(DECAY, forecast).describe()).endsWith("Rough cost, not timed: 4 s of one core.");
    }

    @ParameterizedTest
    @CsvSource({
        "0.1, 2, true, 2.5",
        "2.0, 2, true, 1.3",
        "3.0, 2, true, 0",
        "3.0, 2, false, 1.2",
        "0.1, 1, true, 1.6",
        "2.0, 1, true, 0",
        "2.0, 1, false, 1.2"
    })
    void thePilotGetsWhatReadingLeftAndHalfOfThatOnOneCore(
            double readingSeconds, int cores, boolean hasFixedSteps, double expected) {
        assertThat(CostEstimate.pilotSeconds(readingSeconds, cores, hasFixedSteps))
                .isCloseTo(expected, within(1e-9));
    }

    @Test
    void aFailureOfThePilotIsLeftForTheRunToReport() throws InterruptedException {
        CostEstimate estimate = CostEstimate.of(
                DECAY.patched("model: {transitions: {loss: X -> @ X * (X - 999.5)}}"), EngineOptions.DEFAULT);
        assertThat(estimate.describe()).contains("The run would fail", "loss");
        assertThat(estimate.beforeRun()).hasLineCount(1);
    }
}

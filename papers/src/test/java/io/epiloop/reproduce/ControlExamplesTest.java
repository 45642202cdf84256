package io.epiloop.reproduce;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControlExamplesTest {
    @Test
    void targetRHoldsTheTrueRWithinATenthAndLaterReportsDoWorse() {
        VariantCosts costs = VariantCosts.of(SimulatedScenario.example("target-r"));
        assertThat(costs.outcome("2", "worst_miss_pct").q95()).isLessThan(10);
        List<String> delays = List.of("2", "7", "14", "21");
        for (int i = 1; i < delays.size(); i++) {
            assertThat(costs.outcome(delays.get(i), "worst_miss_pct").meanLow())
                    .isGreaterThan(
                            costs.outcome(delays.get(i - 1), "worst_miss_pct").meanHigh());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"quarantine-threshold", "quarantine-threshold-compartments"})
    void aHigherThresholdQuarantinesFewerOfTheUninfectedAndNeedsMoreDistancing(String example) {
        VariantCosts costs = VariantCosts.of(SimulatedScenario.example(example).patched("simulation: {replicates: 8}"));
        assertThat(costs.outcome("high_risk_only", "quarantine_days_uninfected").meanHigh())
                .isLessThan(
                        costs.outcome("adaptive", "quarantine_days_uninfected").meanLow());
        assertThat(costs.outcome("high_risk_only", "isolation_days").meanLow())
                .isGreaterThan(costs.outcome("adaptive", "isolation_days").meanHigh());
    }
}

package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StagedTravelTest {
    private static final String TRAVEL = """
            strata: {region: [a, b]}
            model:
              compartments: {I.region: [1000, 0], R.region: 0}
              transitions:
                recovery: I.region -> R.region @ I.region / 5
                travel: I.region -> I.region2 @ 0.1 * I.region
            simulation: {method: ode, days: 1}
            """;

    @ParameterizedTest
    @ValueSource(strings = {"recovery", "recovery.region"})
    void travellersKeepTheirStageWhenOnlyRecoveryEndsTheStay(String exit) {
        Sample sample = Sample.of(TRAVEL, "model: {stages: {I.region: {count: 5, exits: [" + exit + "]}}}");
        double stillIll = Math.exp(-1) * (1 + 1 + 1.0 / 2 + 1.0 / 6 + 1.0 / 24);
        double away = (1 - Math.exp(-0.2)) / 2;
        assertThat(sample.last("I.b")[0]).isCloseTo(1000 * stillIll * away, within(1e-5));
        assertThat(sample.variant().model().notes()).isEmpty();
    }

    @Test
    void withoutExitsOneNoteSaysThatTravelEndsTheStay() {
        assertThat(Sample.variant(TRAVEL, "model: {stages: {I.region: 5}}")
                        .model()
                        .notes())
                .singleElement()
                .asString()
                .contains("travel ends the stay in I", "{count: 5, exits: [recovery]}");
    }
}

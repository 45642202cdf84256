package io.epiloop.scenario.internal.resolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.Scenario;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ThinningChoiceTest {
    private static String scenario(String rate, String simulation) {
        return """
                version: 1
                model:
                  compartments: {X: 30}
                  tables: {steps: {type: steps, points: [[0, 1], [3, 2]]}, ramp: {type: linear, points: [[0, 1], [3, 2]]}}
                  transitions: {loss: X -> @ %s}
                simulation: {days: 5, seed: 1%s}
                """.formatted(rate, simulation);
    }

    private static boolean isSqueezed(Scenario scenario) {
        return scenario.variants().get(0).simulation().isSqueezed();
    }

    @ParameterizedTest
    @ValueSource(strings = {"X * t", "X * ramp"})
    void aNewScenarioWithVaryingRatesRecordsSqueezedThinning(String rate) {
        Scenario scenario = Scenario.read(scenario(rate, ""));
        assertThat(isSqueezed(scenario)).isTrue();
        assertThat(isSqueezed(Scenario.readStored(scenario.json(), Datasets.UNOPENED)))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"X | ''", "X * steps * (t > 2) | ''", "X * t | ', method: leap'"})
    void theKeyIsNeitherRecordedNorAllowedWhereNothingIsThinned(String rate, String simulation) {
        assertThat(Scenario.read(scenario(rate, simulation)).json()).doesNotContain("thinning");
        byte[] file = scenario(rate, simulation + ", thinning: simple").getBytes(StandardCharsets.UTF_8);
        assertThatThrownBy(() -> Scenario.read(file, Overrides.NONE, Datasets.UNOPENED))
                .hasMessageContaining("has no effect");
    }

    @Test
    void aStoredScenarioWithoutTheRecordKeepsSimpleThinningEvenWhenPatched() {
        Scenario stored = Scenario.readStored(scenario("X * t", ", replicates: 3"), Datasets.UNOPENED);
        assertThat(isSqueezed(stored)).isFalse();
        assertThat(isSqueezed(stored.patched("simulation: {days: 6}"))).isFalse();

        Scenario handedIn = Scenario.read(stored.json());
        assertThat(isSqueezed(handedIn)).isFalse();
        assertThat(handedIn.notes()).anyMatch(note -> note.contains("simulation.thinning: squeezed"));
    }
}

package io.epiloop.scenario.internal.reader.compartment;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompartmentNotesTest {
    private static List<String> staged(String transitions) {
        return Scenario.read("""
                version: 1
                model:
                  compartments: {E: 9, I: 0, Q: 0, R: 0, D: 0}
                  stages: {E: 3, I: 3, Q: 3}
                  transitions: {onset: E -> I @ E, recovery: I -> R @ I, release: Q -> R @ Q, %s}
                simulation: {days: 1}
                """.formatted(transitions)).notes();
    }

    private static List<String> stratified(String rate) {
        return Scenario.read("""
                version: 1
                strata: {age: [young, old], region: [north, south]}
                model:
                  compartments: {S.age.region: 9, I.age.region: 1}
                  transitions: {infection: S.age.region -> I.age.region @ %s}
                simulation: {days: 1}
                """.formatted(rate)).notes();
    }

    @Test
    void aMoveIntoQuarantineThatRestartsTheIllnessIsNoted() {
        assertThat(staged("isolation: I -> Q @ I"))
                .singleElement()
                .asString()
                .contains("isolation ends the stay in I", "exits: [recovery]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mild: E -> Q @ E", "death: I -> D @ I", "old: E -> D @ E, older: I -> D @ I"})
    void ordinaryBranchesAreNot(String transitions) {
        assertThat(staged(transitions)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.1 * S * I / 40", "S.age * I.region"})
    void aForgottenIndexIsNoted(String rate) {
        assertThat(stratified(rate)).singleElement().asString().contains("infection", "a sum of S over several strata");
    }

    @ParameterizedTest
    @ValueSource(strings = {"S.age.region * I / 40", "5 * S.age.region / S", "S.age.region * S", "I / S"})
    void aTotalBesideTheStratumIsNot(String rate) {
        assertThat(stratified(rate)).isEmpty();
    }
}

package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The stochastic methods against exact results. */
class TheoryTest {
    private static final String BIRTH_AND_DEATH = """
            parameters: {start: 1}
            model:
              compartments: {X: start}
              transitions: {birth: X -> 2 X @ 0.5 * X, death: X -> @ 0.3 * X}
            simulation: {days: 10, report_every: 10, replicates: 40000}
            """;

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void aSmallEpidemicHasTheFinalSizeLawOfItsJumpChain(String method) {
        int n = 30;
        double[][] chance = new double[n][n + 2];
        chance[n - 1][1] = 1;
        for (int s = n - 1; s >= 0; s--) {
            double infection = 2.0 * s / n / (2.0 * s / n + 1);
            for (int i = n - s; i > 0; i--) {
                chance[s][i - 1] += chance[s][i] * (1 - infection);
                if (s > 0) {
                    chance[s - 1][i + 1] += chance[s][i] * infection;
                }
            }
        }
        Sample sample = Sample.of("""
                model:
                  compartments: {S: 29, I: 1, R: 0}
                  transitions: {infection: S -> I @ 2 * S * I / 30, recovery: I -> R @ I}
                simulation: {days: 60, report_every: 60, replicates: 50000}
                """, Sample.method(method));
        Sample.assertLaw(
                sample.last("S"),
                Arrays.stream(chance).mapToDouble(row -> row[0]).toArray());
    }

    @ParameterizedTest
    @CsvSource({"exact, 20", "leap, 20", "leap, 300", "'leap, algorithm: sparse', 300"})
    void birthAndDeathHaveKendallsMeanAndVariance(String method, int start) {
        double growth = Math.exp(0.2 * 10);
        Sample sample = Sample.of(
                BIRTH_AND_DEATH,
                Sample.method(method),
                "{parameters: {start: " + start + "}, simulation: {replicates: 10000}}");
        Sample.assertMoments(sample.last("X"), start * growth, start * 0.8 / 0.2 * growth * (growth - 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void anOutbreakDiesEarlyAsOftenAsABranchingProcess(String method) {
        double growth = Math.exp(0.2 * 15);
        double oneLine = 0.3 * (growth - 1) / (0.5 * growth - 0.3);
        Sample sample = Sample.of("""
                model:
                  compartments: {S: 1e10, I: 2, R: 0}
                  transitions: {infection: S -> I @ 0.5 * S * I / 1e10, recovery: I -> R @ 0.3 * I}
                simulation: {days: 15, report_every: 15, replicates: 40000}
                """, Sample.method(method));
        Sample.assertShare(sample.last("I"), count -> count == 0, oneLine * oneLine);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void aSeasonalHazardThinsAPoolByItsIntegral(String method) {
        double stays = Math.exp(-0.1 * (10 + 1 - Math.cos(10)));
        Sample sample = Sample.of("""
                model: {compartments: {X: 200}, transitions: {loss: X -> @ 0.1 * (1 + sin(t)) * X}}
                simulation: {days: 10, report_every: 10, replicates: 5000}
                """, Sample.method(method));
        Sample.assertMoments(sample.last("X"), 200 * stays, 200 * stays * (1 - stays));
    }

    @Test
    void pairsReactAtTheirRateAndNeverLeaveANegativeCount() {
        Sample sample = Sample.of("""
                model: {compartments: {P: 3, P2: 0}, transitions: {pair: 2 P -> P2 @ 0.1 * P * (P - 1) / 2 + 0.2}}
                simulation: {days: 2, replicates: 20000}
                """);
        assertThat(sample.last("P")).containsOnly(1, 3);
        Sample.assertShare(sample.last("P"), count -> count == 3, Math.exp(-1));
    }

    @Test
    void leapingHandlesTenBillionPeople() {
        Sample sample = Sample.of("""
                model: {compartments: {X: 1e10, Y: 0}, transitions: {flow: X -> Y @ 0.01 * X}}
                simulation: {method: leap, days: 1, replicates: 200, report_every: 0.1}
                """);
        double leaves = 1 - Math.exp(-0.01);
        Sample.assertMoments(sample.last("Y"), 1e10 * leaves, 1e10 * leaves * (1 - leaves));
    }
}

package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.protocol.CaseCounts;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that other simulators have shipped. */
class PitfallsTest {
    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void twoFastExitsDoNotOverdrawACompartment(String method) {
        Sample sample = Sample.of("""
                model: {compartments: {X: 5, A: 0, B: 0}, transitions: {a: X -> A @ 10 * X, b: X -> B @ 10 * X}}
                observables: {all: X + A + B, least: "min(X, A, B)"}
                simulation: {days: 1, replicates: 10000}
                """, Sample.method(method));
        assertThat(sample.last("all")).containsOnly(5);
        assertThat(sample.last("least")).containsOnly(0);
        Sample.assertMoments(sample.last("A"), 2.5, 1.25);
    }

    @Test
    void anEulerStepDoesNotOverdrawEither() {
        Sample sample = Sample.of("""
                model: {compartments: {X: 5, A: 0, B: 0}, transitions: {a: X -> A @ 10 * X, b: X -> B @ 10 * X}}
                simulation: {days: 1, method: euler, step: 1}
                """);
        assertThat(sample.everything(0)).containsExactly(5, 0, 0, 2.5, 0, 2.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap", "binomial", "ode", "euler"})
    void aFlatRateStopsAtAnEmptyPool(String method) {
        Sample sample = Sample.of("""
                model: {compartments: {S: 3, V: 0}, transitions: {jab: S -> V @ 5}}
                observables: {jabs: count(jab)}
                simulation: {days: 10, replicates: 200}
                """, Sample.method(method));
        assertThat(sample.last("jabs")).containsOnly(new double[] {3}, within(1e-6));
        assertThat(sample.last("S")).containsOnly(0);
    }

    @ParameterizedTest
    @CsvSource({"exact, 10", "exact, 0.1", "leap, 10", "leap, 0.1"})
    void aRateInTimeIsNotFrozenBetweenEvents(String method, String grid) {
        Sample sample = Sample.of("""
                model: {compartments: {X: 0}, transitions: {arrival: -> X @ 2 * t}}
                simulation: {days: 10, replicates: 5000}
                """, Sample.method(method), "simulation: {report_every: " + grid + "}");
        Sample.assertMoments(sample.last("X"), 100, 100);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void ratesFarApartLoseNoEvent(String method) {
        Sample sample = Sample.of("""
                model:
                  compartments: {A: 100, B: 100, C: 100}
                  transitions: {a: A -> @ 1e8 * A, b: B -> @ 0.1 * B, c: C -> @ 1e-8 * C}
                observables: {left: A + B + C}
                simulation: {days: 1e10, report_every: 1e8, replicates: 50}
                """, Sample.method(method));
        assertThat(sample.trajectories().events()).isEqualTo(50 * 300);
        assertThat(sample.last("left")).containsOnly(0);
        assertThat(Arrays.stream(sample.course("left", 0)).map(count -> -count).toArray())
                .isSorted();
        Sample.assertMean(sample.at("C", 1), 100 / Math.E);
    }

    @Test
    void aShareOfBillionsIsABinomialDraw() {
        Sample sample = Sample.of("""
                model: {compartments: {A: 5e9, B: 0}, events: [{at: 1, move: [{from: A, to: B, share: 0.5}]}]}
                simulation: {days: 1, replicates: 10000}
                """);
        Sample.assertMoments(sample.last("B"), 2.5e9, 1.25e9);
    }

    @ParameterizedTest
    @CsvSource({
        "exact, exp(I), Inf",
        "exact, -1, -1",
        "leap, exp(I), Inf",
        "leap, -1, -1",
        "ode, exp(I), Inf",
        "ode, -1, -1",
        "euler, -1, -1"
    })
    void aBadRateFailsWithTransitionTimeReplicateAndValue(String method, String rate, String value) {
        Variant variant = Sample.variant("""
                model: {compartments: {I: 1000}, transitions: {cure: "I -> @ if(t < 2, 0, RATE)"}}
                simulation: {days: 5}
                """.replace("RATE", rate), Sample.method(method));
        assertThatThrownBy(() -> Simulator.run(variant, 7, 1, Sample.POLICIES, EngineOptions.DEFAULT))
                .isInstanceOf(SimulationException.class)
                .hasMessageStartingWith("replicate 7, day 2: the rate of 'cure' is " + value + ";");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap", "binomial", "ode", "euler"})
    void anEmptyGroupLeavesTheModelOfTheOther(String method) {
        String one = """
                model:
                  compartments: {S: 99, I: 1, S2: 0, I2: 0}
                  transitions: {infect: S -> I @ S * (I / (S + I) + OTHER), infect2: S2 -> I2 @ S2 * OTHER}
                simulation: {days: 5, replicates: 50}
                """;
        assertThat(Sample.of(one.replace("OTHER", "I2 / (S2 + I2)"), Sample.method(method))
                        .everything())
                .isEqualTo(Sample.of(one.replace("OTHER", "0"), Sample.method(method))
                        .everything());
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void aLateEventDoesNotShowInAnEarlyRow(String method) {
        Sample sample = Sample.of("""
                model: {compartments: {X: 1}, transitions: {death: X -> @ 0.001 * X}}
                simulation: {days: 1, replicates: 200000}
                """, Sample.method(method));
        Sample.assertShare(sample.last("X"), alive -> alive == 1, Math.exp(-0.001));
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap", "binomial", "ode", "euler"})
    void theGridKeepsBothEnds(String method) {
        Sample sample = Sample.of("""
                model: {compartments: {X: 50}, transitions: {loss: X -> @ 9 * X}}
                observables: {day: t}
                simulation: {days: 1, report_every: 0.1}
                """, Sample.method(method));
        assertThat(sample.course("day", 0)).containsExactly(0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1);
        assertThat(sample.at("X", 0)).containsOnly(50);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLongWaitSkipsNoDecisionDay(boolean holds) {
        Variant variant = Sample.variant("""
                model: {compartments: {X: 0}, levers: {x: 0}, transitions: {rare: -> X @ 0.001}}
                policies: [{type: on_off, signal: t, on_above: 20, lever: x, high: 1}]
                simulation: {days: 30}
                """);
        List<CaseCounts> asked = new ArrayList<>();
        Simulator.run(
                variant,
                0,
                1,
                requests -> {
                    asked.addAll(requests);
                    return Sample.POLICIES.decide(requests);
                },
                new EngineOptions(true, holds, () -> false));
        assertThat(asked.stream().flatMap(request -> request.getSignalsList().stream()))
                .isEqualTo(IntStream.rangeClosed(0, 30).asDoubleStream().boxed().toList());
        assertThat(asked).hasSize(holds ? 3 : 31);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap", "binomial", "ode", "euler"})
    void aRepeatingTriggerMissesNoFiring(String method) {
        Sample sample = Sample.of("""
                model:
                  compartments: {X: 0, resets: 0}
                  transitions: {arrival: -> X @ 100}
                  events: [{when: X >= 10, set: {X: X - 10, resets: resets + 1}}]
                observables: {lost: count(arrival) - X - 10 * resets}
                simulation: {days: 20}
                """, Sample.method(method));
        for (int row = 0; row < sample.rows(); row++) {
            assertThat(Arrays.stream(sample.at("X", row)).max().orElseThrow()).isLessThan(10);
        }
        assertThat(sample.last("lost")).containsOnly(new double[] {0}, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void extinctionEndsNeitherTheRowsNorTheImports(String method) {
        Sample sample = Sample.of("""
                model:
                  compartments: {I: 3, R: 0}
                  transitions: {recovery: I -> R @ 10 * I}
                  events: [{at: 500, set: {I: I + 5}}]
                simulation: {days: 600}
                """, Sample.method(method));
        assertThat(sample.at("I", 499)).containsOnly(0);
        assertThat(sample.at("I", 500)).containsOnly(5);
        assertThat(sample.at("R", 600)).containsOnly(8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void variantsAreIdenticalUntilTheyDiffer(String method) {
        Sample free = Sample.of(InvarianceTest.SIR, Sample.method(method), "policies: []");
        for (String change : List.of(
                "policies: [{type: on_off, signal: t, on_above: 29.5, lever: lockdown, high: 0.9}]",
                "{policies: [], model: {events: [{at: 30, move: [{from: S, to: R, share: 0.5}]}]}}")) {
            Sample acting = Sample.of(InvarianceTest.SIR, Sample.method(method), change);
            for (int row = 0; row <= 30; row++) {
                assertThat(acting.at("I", row)).isEqualTo(free.at("I", row));
            }
            assertThat(acting.at("I", 35)).isNotEqualTo(free.at("I", 35));
        }
    }

    @ParameterizedTest
    @CsvSource({"exact, true", "exact, false", "leap, false"})
    void aModelThatExplodesHitsTheWorkLimit(String method, boolean vector) {
        Variant variant = Sample.variant(
                "model: {compartments: {X: 1}, transitions: {split: X -> 2 X @ X^2}}\nsimulation: {days: 100, replicates: 3}",
                Sample.method(method));
        assertThatThrownBy(() -> Sample.of(variant, new EngineOptions(vector, true, () -> false)))
                .isInstanceOf(SimulationException.class)
                .hasMessageFindingMatch("simulation.max_steps|grows without bound");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theWorkLimitJudgesThePaceAndChangesNoBit(boolean vector) {
        String steady =
                "model: {compartments: {X: 0}, transitions: {a: -> X @ 1e6}}\nsimulation: {days: 4, replicates: 2}";
        assertThat(Sample.of(
                                Sample.variant(steady, "simulation: {max_steps: 4e6}"),
                                new EngineOptions(vector, true, () -> false))
                        .everything())
                .isEqualTo(Sample.of(steady).everything());
        assertThatThrownBy(() -> Sample.of(
                        Sample.variant(steady, "simulation: {max_steps: 2e6}"),
                        new EngineOptions(vector, true, () -> false)))
                .hasMessageStartingWith("replicate 0, day 1.04");
    }
}

package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LanguageTest {
    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap", "binomial", "ode", "euler"})
    void aDayHasEventsThenDecisionsThenTheirEventsThenItsRow(String method) {
        Sample sample = Sample.of("""
                model:
                  compartments: {I: 0, S: 10, Q: 0}
                  levers: {order: 0}
                  events:
                    - {at: 2, set: {I: 7}}
                    - {when: order > 0, move: [{from: S, to: Q, count: 4}, {from: Q, to: I, count: 1}]}
                policies: [{type: on_off, signal: I, on_above: 5, lever: order, high: 1}]
                simulation: {days: 3}
                """, Sample.method(method));
        assertThat(sample.course("order", 0)).containsExactly(0, 0, 1, 1);
        assertThat(sample.course("Q", 0)).containsExactly(0, 0, 3, 3);
        assertThat(sample.course("I", 0)).containsExactly(0, 0, 8, 8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void aConditionFiresAtTheEventThatMakesItTrue(String method) {
        Sample sample = Sample.of("""
                model:
                  compartments: {X: 0, micro_days: 0, seen: 0}
                  transitions: {arrival: -> X @ 2}
                  events: [{when: X >= 3, set: {micro_days: 1e6 * t, seen: X}}]
                simulation: {days: 20, report_every: 20, replicates: 10000}
                """, Sample.method(method));
        assertThat(sample.last("seen")).containsOnly(3);
        Sample.assertMoments(sample.last("micro_days"), 1.5e6, 0.75e12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap", "ode"})
    void aConditionOnTimeFiresBetweenRowsWithNoTransitionToPromptIt(String method) {
        Sample sample = Sample.of("""
                model:
                  compartments: {times: 0, micro_days: 0}
                  events: [{when: sin(t) > 0.5, set: {times: times + 1, micro_days: 1e6 * t}}]
                simulation: {days: 20, report_every: 20, replicates: 2}
                """, Sample.method(method));
        assertThat(sample.last("times")).containsOnly(4);
        assertThat(sample.last("micro_days")[0]).isCloseTo(1e6 * (6 * Math.PI + Math.PI / 6), within(0.5));
    }

    @Test
    void eventsThatSetEachOtherOffForEverFail() {
        assertThatThrownBy(() -> Sample.of("""
                model: {compartments: {X: 0}, events: [{when: X == 0, set: {X: 1}}, {when: X == 1, set: {X: 0}}]}
                simulation: {days: 1}
                """))
                .isInstanceOf(SimulationException.class)
                .hasMessageContaining("set each other off without end");
    }

    @ParameterizedTest
    @CsvSource({"steps, 65", "linear, 80"})
    void aTableGivesTheAreaUnderIt(String type, double area) {
        String text = """
                model:
                  compartments: {X: 0}
                  tables: {flow: {type: TYPE, points: [[2.5, 2], [2020-01-06, 14], [7.5, 10]]}}
                  transitions: {arrival: -> X @ flow}
                simulation: {days: 10, report_every: 5, replicates: 5000, start_date: 2020-01-01}
                """.replace("TYPE", type).replace("[7.5, 10]", type.equals("steps") ? "[7.5, 8]" : "[7.5, 10]");
        assertThat(Sample.of(text, Sample.method("ode")).last("X")[0]).isCloseTo(area, within(1e-5));
        Sample.assertMoments(Sample.of(text).last("X"), area, area);
        Sample.assertMoments(Sample.of(text, Sample.method("leap")).last("X"), area, area);
    }

    @Test
    void stagesGiveAGammaStayAndKeepTheSharesOfTheExits() {
        String text = """
                model:
                  compartments: {I: 100, R: 0, D: 0}
                  stages: {I: 3}
                  transitions: {recovery: I -> R @ 0.15 * I, death: I -> D @ I / 20}
                observables: {deaths: count(death)}
                simulation: {days: 4, replicates: 5000}
                """;
        double x = 3 * 0.2 * 4;
        double stays = Math.exp(-x) * (1 + x + x * x / 2);
        assertThat(Sample.of(text, Sample.method("ode")).last("I")[0]).isCloseTo(100 * stays, within(1e-6));
        Sample sample = Sample.of(text);
        Sample.assertMoments(sample.last("I"), 100 * stays, 100 * stays * (1 - stays));
        Sample.assertMean(sample.last("deaths"), 25 * (1 - stays));
    }

    @Test
    void aMoveIntoQuarantineDoesNotRestartAStay() {
        Sample sample = Sample.of("""
                model:
                  compartments: {I: 100, IQ: 0, R: 0}
                  stages: {I: {count: 2, exits: [recovery]}, IQ: 2}
                  transitions: {recovery: I -> R @ I / 4, isolation: I -> IQ @ I, recovery_q: IQ -> R @ IQ / 4}
                  events: [{at: 1, move: [{from: I, to: IQ, share: 0.5}]}]
                simulation: {days: 4, method: ode}
                """);
        assertThat(sample.last("R")[0]).isCloseTo(100 * (1 - 3 * Math.exp(-2)), within(1e-6));
    }

    @Test
    void eulerUsesTheStateAtTheStartOfEachStep() {
        Sample sample = Sample.of("""
                model: {compartments: {A: 0.5, B: 0}, helpers: {flow: A / 2}, transitions: {a: A -> B @ flow, b: B -> @ B / 2}}
                simulation: {days: 2, method: euler, step: 1}
                """);
        assertThat(sample.everything(0)).containsExactly(0.5, 0.25, 0.125, 0, 0.25, 0.25);
    }
}

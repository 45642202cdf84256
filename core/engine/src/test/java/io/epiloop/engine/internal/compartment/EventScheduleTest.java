package io.epiloop.engine.internal.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.scenario.Variant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Delays, priorities and variables. */
class EventScheduleTest {
    private static Sample run(String method, String events) {
        return Sample.of("""
                model:
                  compartments: {X: 5}
                  variables: {v: -0.5, w: 0}
                  transitions: {loss: X -> @ 0 * X}
                  events: [%s]
                simulation: {days: 5, replicates: 2}
                """.formatted(events), Sample.method(method));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{when: t >= 1, delay: 2.25, set: {v: t}}                                          | 3.25",
                "{at: 1, delay: t + 1, set: {v: t}}                                                | 3",
                "{when: t >= 1, delay: 2, evaluate: at_trigger, set: {v: t}}                       | 1",
                "{when: t >= 1 and t < 2, delay: 2, set: {v: 7}}                                   | 7",
                "{when: t >= 1 and t < 2, delay: 2, persistent: false, set: {v: 7}}                | -0.5",
                "{when: t - floor(t) >= 0.5, delay: 2.25, set: {v: v + 1}}                         | 2.5",
                "{when: X > 0, set: {v: 7}}                                                        | 7",
                "{when: X > 0, fires_at_start: false, set: {v: 7}}                                 | -0.5",
                "{when: t >= 1, set: {w: 3}}, {when: t >= 1, set: {v: w}}                          | 3",
                "{when: t >= 1, set: {w: 3}}, {when: t >= 1, evaluate: at_trigger, set: {v: w}}    | 0",
                "{when: t >= 1, set: {v: 1}}, {when: t >= 1, priority: -9, set: {v: 2}}            | 1",
                "{when: t >= 1, priority: 3, set: {w: 5}}, {when: t >= 1, priority: 2, set: {v: 1}},"
                        + " {when: t >= 1, priority: w, set: {v: 2}} | 1",
                "{when: t >= 1, set: {w: 1}}, {when: t >= 1 and w < 1, persistent: false, set: {v: 7}} | -0.5"
            })
    void anEventFiresWhenAndWithWhatItsKeysSay(String events, double expected) {
        for (String method : new String[] {"exact", "leap", "ode", "euler"}) {
            assertThat(run(method, events).last("v")).as(method).containsOnly(new double[] {expected}, within(1e-9));
        }
    }

    @Test
    void aDelayThatEndsOnARowShowsInThatRow() {
        Sample sample = Sample.of("""
                model: {compartments: {X: 0}, events: [{when: t >= 0.1, delay: 0.2, set: {X: 1}}]}
                simulation: {days: 0.3, report_every: 0.1, method: ode}
                """);
        assertThat(sample.course("X", 0)).containsExactly(0, 0, 0, 1);
    }

    @ParameterizedTest
    @CsvSource({"t > 1, 1", "t > 0, 2"})
    void aDelayAfterAStrictComparisonEndsJustAfterItsRow(String condition, int delay) {
        assertThat(run("ode", "{when: " + condition + ", delay: " + delay + ", set: {w: 1}}")
                        .course("w", 0))
                .containsExactly(0, 0, 0, 1, 1, 1);
    }

    @Test
    void aNegativeDelayFailsTheRun() {
        assertThatThrownBy(() -> run("ode", "{when: t >= 1, delay: v, set: {w: 1}}"))
                .hasMessageContaining("model.events[0] has the delay -0.5");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "leap"})
    void aVariableChangesARateAFixedTimeAfterARandomEvent(String method) {
        // The first arrival comes after a unit exponential time, and the second process then runs for exactly 1.5 days.
        Sample sample = Sample.of("""
                model:
                  compartments: {A: 1, N: 0}
                  variables: {k: 0}
                  transitions: {first: A -> @ A, second: -> N @ 2 * k}
                  events: [{when: A < 1, set: {k: 20.5}}, {when: A < 1, delay: 1.5, set: {k: 0}}]
                simulation: {days: 40, replicates: 3000}
                """, Sample.method(method));
        Sample.assertMoments(sample.last("N"), 61.5, 61.5);
    }

    @Test
    void theVectorPathSeesAVariableChange() {
        Variant variant = Sample.variant("""
                model:
                  compartments: {X: 200}
                  variables: {k: 0.1}
                  transitions: {loss: X -> @ 2 * k * X}
                  events: [{when: X < 150, set: {k: k / 3}}, {at: 6, set: {k: 4 * k}}]
                simulation: {days: 10, replicates: 200}
                """);
        Sample vector = Sample.of(variant, EngineOptions.DEFAULT);
        assertThat(vector.last("k")).containsOnly(new double[] {0.4 / 3}, within(1e-15));
        assertThat(vector.everything())
                .isEqualTo(Sample.of(variant, new EngineOptions(false, false, () -> false))
                        .everything());
    }
}

package io.epiloop.engine.internal.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.Ensemble;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Variant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Recurring events. */
class TimedEventsTest {
    private static final String MODEL = """
            model:
              compartments: {X: 500, Y: 0}
              variables: {v: 0, w: 0}
              transitions: {loss: X -> Y @ 0.01 * (1 + w) * X}
              events: [%s]
            simulation: {days: 10, replicates: 3, start_date: 2020-03-01}
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {at: 1, every: 3, set: {v: v + t}}                                | 22
            {every: 5, set: {v: v + 1}}                                       | 3
            {at: 0.1, every: 0.1, until: 0.3, set: {v: v + 1}}                | 3
            {every: 1/3, set: {v: v + 1}}                                     | 31
            {at: 2020-03-03, every: 2, until: 2020-03-08, set: {v: v + t}}    | 12
            {at: 11, every: 1, set: {v: 1}}                                   | 0
            {every: 10, set: {v: 10 * v + 1}}, {at: 10, set: {v: 10 * v + 2}}, {at: 5, every: 5, set: {v: 10 * v + 3}} | 13123
            """)
    void anEventRecursOnItsDaysInTheOrderWritten(String events, double expected) {
        for (Method method : Method.values()) {
            assertThat(Sample.of(MODEL.formatted(events), RandomProcessesTest.under(method))
                            .last("v"))
                    .as(method.key())
                    .containsOnly(expected);
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void recurringEventsGiveTheBytesOfTheSameEventsWrittenOut(Method method) {
        String events = "{at: %1$s, move: [{from: Y, to: X, share: 0.5}]}, {at: %1$s, set: {w: w + 1}}";
        String writtenOut = IntStream.range(0, 8)
                .mapToObj(k -> events.formatted(0.5 + 1.25 * k))
                .collect(Collectors.joining(", "));
        String under = RandomProcessesTest.under(method);
        assertThat(Sample.of(MODEL.formatted(events.formatted("0.5, every: 1.25")), under)
                        .everything())
                .isEqualTo(Sample.of(MODEL.formatted(writtenOut), under).everything());
    }

    @Test
    void aVariantThatTakesOverFiresEachOfThatDaysEventsOnce() {
        String daily = "{every: 1, set: {v: v + 1}}";
        Variant before = Sample.variant(MODEL.formatted(daily));
        Variant after = Sample.variant(MODEL.formatted("{every: 2, set: {w: w + 1}}, " + daily));
        Ensemble ensemble = new Ensemble(before, 0, 3, Sample.POLICIES, EngineOptions.DEFAULT);
        Sample sample =
                new Sample(after, ensemble.advanceTo(4).continuedUnder(after).finish());
        assertThat(sample.last("v")).containsOnly(11);
        assertThat(sample.last("w")).containsOnly(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            at: 1, until: 5           | has no effect without 'every'
            at: 6, every: 1, until: 5 | must be day 6 or later
            every: 0                  | must be at least 0.000001
            every: 0.00001            | choose a longer period
            every: 1, when: X > 1     | put the condition into its amounts
            every: 1, delay: 2        | add the delay to 'at'
            """)
    void mistakesAreNamed(String keys, String message) {
        assertThatThrownBy(() -> Sample.variant(MODEL.formatted("{" + keys + ", set: {v: 1}}")))
                .hasMessageContaining(message);
    }

    /** Each total is Binomial(100, 0.4). */
    @ParameterizedTest
    @EnumSource(
            value = Method.class,
            names = {"EXACT", "LEAP", "BINOMIAL"})
    void aFractionOfAPersonThatRecursIsRoundedByChance(Method method) {
        Sample sample = Sample.of("""
                model:
                  compartments: {I: 0, S: 1000, V: 0, Once: 0}
                  events:
                    - {at: 1, every: 1, set: {I: I + 0.4}}
                    - {at: 1, every: 1, move: [{from: S, to: V, count: 0.4}]}
                    - {at: 1, set: {Once: 0.6}}
                simulation: {days: 100, replicates: 500}
                """, RandomProcessesTest.under(method));
        Sample.assertMoments(sample.last("I"), 40, 24);
        Sample.assertMoments(sample.last("V"), 40, 24);
        assertThat(sample.last("Once")).containsOnly(1);
    }
}

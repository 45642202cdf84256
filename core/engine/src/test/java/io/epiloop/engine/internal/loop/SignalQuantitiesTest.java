package io.epiloop.engine.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.engine.Sample;
import org.junit.jupiter.api.Test;

class SignalQuantitiesTest {
    @Test
    void aSignalReadsTodaysReportsOfThoseAboveIt() {
        Sample sample = Sample.of("""
                model: {compartments: {X: 100}}
                signals:
                  a: {of: t, delay: 1}
                  b: {of: X + t}
                  c: {of: 10 * a + X}
                  d: {of: b - a_true}
                  e: {of: c_true + d}
                simulation: {method: ode, days: 3}
                """);
        assertThat(sample.course("c", 0)).containsExactly(100, 100, 110, 120);
        assertThat(sample.course("d", 0)).containsOnly(100);
        assertThat(sample.course("e", 0)).containsExactly(200, 200, 210, 220);
    }
}

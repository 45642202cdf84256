package io.epiloop.engine.internal.compartment.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.Sample;
import org.junit.jupiter.api.Test;

class EulerStepperTest {
    private static final String DECAY = """
            model: {compartments: {X: 1000}, transitions: {loss: X -> @ 0.4 * X}}
            simulation: {days: 3, method: euler, step: 0.5}
            """;

    @Test
    void eachStepTakesItsFlowsFromItsStart() {
        assertThat(Sample.of(DECAY).last("X")[0]).isCloseTo(1000 * Math.pow(0.8, 6), within(1e-9));
    }

    @Test
    void aTimedEventSplitsItsStep() {
        assertThat(Sample.of(DECAY, "model: {events: [{at: 1.25, set: {X: 2 * X}}]}")
                        .last("X")[0])
                .isCloseTo(2000 * Math.pow(0.8, 5) * 0.9 * 0.9, within(1e-9));
    }
}

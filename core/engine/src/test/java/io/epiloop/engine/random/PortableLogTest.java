package io.epiloop.engine.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class PortableLogTest {
    private final Xoshiro random = Xoshiro.stream(1, 0, Xoshiro.Purpose.TRANSITIONS);

    @Test
    void theLogarithmHasItsStatedAccuracy() {
        for (int i = 0; i < 100_000; i++) {
            double x = Math.scalb(random.uniform(), i % 2 == 0 ? 0 : i % 200 - 100);
            assertThat(PortableLog.log(x) / StrictMath.log(x)).isCloseTo(1, within(2e-15));
        }
    }
}

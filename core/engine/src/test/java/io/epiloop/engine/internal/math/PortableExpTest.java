package io.epiloop.engine.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class PortableExpTest {
    @Test
    void itAgreesWithTheLibraryAndEndsAtZero() {
        for (int i = 0; i < 69_000; i++) {
            double x = -i / 100.0;
            assertThat(PortableExp.exp(x) / StrictMath.exp(x)).isCloseTo(1, within(1e-13));
        }
        assertThat(PortableExp.exp(0)).isEqualTo(1);
        assertThat(PortableExp.exp(Double.NEGATIVE_INFINITY)).isZero();
    }
}

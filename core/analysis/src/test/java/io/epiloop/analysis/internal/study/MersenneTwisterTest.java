package io.epiloop.analysis.internal.study;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MersenneTwisterTest {
    @ParameterizedTest
    @ValueSource(longs = {0, 1, -1, Long.MIN_VALUE, 0x123456789abcdefL})
    void givesTheNormalsOfHipparchusHoweverOftenItsStateIsCopied(long seed) {
        var reference = new org.hipparchus.random.MersenneTwister(seed);
        MersenneTwister own = new MersenneTwister(seed);
        for (int count = 2; count <= 100; count += 2) {
            assertThat(own.normals(count)).isEqualTo(Vectors.of(count, i -> reference.nextGaussian()));
            own = new MersenneTwister(own.state());
        }
    }
}

package io.epiloop.engine.internal.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GammaNoiseTest {
    @ParameterizedTest
    @ValueSource(doubles = {0.355, 1, 7.5})
    void variatesFollowTheGammaLaw(double shape) {
        ZigguratTest.assertLaw(
                new GammaNoise(shape)::sample,
                new GammaDistribution(shape, 1 / shape, 1e-20)::inverseCumulativeProbability);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 0.355, 1, 7.5, 1e13, Double.POSITIVE_INFINITY})
    void aColumnHasTheBitsOfSingleDraws(double shape) {
        GammaNoise noise = new GammaNoise(shape);
        long[] keys = new SplittableRandom(1).longs(5000).toArray();
        double[] column = new double[keys.length];
        noise.sample(keys, keys.length, column, 0, new double[keys.length], new int[keys.length]);
        assertThat(column)
                .isEqualTo(Arrays.stream(keys).mapToDouble(noise::sample).toArray());
    }
}

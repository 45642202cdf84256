package io.epiloop.engine.random;

import static io.epiloop.engine.random.Variates.draw;
import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.engine.Sample;
import java.util.stream.IntStream;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoissonTest {
    private final Xoshiro random = Xoshiro.stream(1, 0, Xoshiro.Purpose.TRANSITIONS);

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 3, 9.99, 10, 47.5, 2000})
    void poissonVariatesHaveTheirLaw(double mean) {
        Sample.assertLaw(
                draw(() -> Poisson.sample(random, mean)),
                IntStream.range(0, 3000)
                        .mapToDouble(new PoissonDistribution(mean)::probability)
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e10, 1e14})
    void hugeCountsKeepTheirMeanAndVariance(double mean) {
        Sample.assertMoments(draw(() -> Poisson.sample(random, mean) - mean), 0, mean);
    }

    @Test
    void aMeanOfZeroGivesZero() {
        assertThat(draw(() -> Poisson.sample(random, 0))).containsOnly(0);
    }
}

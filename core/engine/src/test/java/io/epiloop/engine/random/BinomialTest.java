package io.epiloop.engine.random;

import static io.epiloop.engine.random.Variates.draw;
import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.engine.Sample;
import java.util.stream.IntStream;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BinomialTest {
    private final Xoshiro random = Xoshiro.stream(1, 0, Xoshiro.Purpose.TRANSITIONS);

    @ParameterizedTest
    @CsvSource({"1, 0.5", "12, 0.3", "20, 0.5", "1000, 0.004", "300, 0.93", "5000, 0.2"})
    void binomialVariatesHaveTheirLaw(int n, double p) {
        Sample.assertLaw(
                draw(() -> Binomial.sample(random, n, p)),
                IntStream.rangeClosed(0, n)
                        .mapToDouble(new BinomialDistribution(n, p)::probability)
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e10, 1e14})
    void hugeCountsKeepTheirMeanAndVariance(double n) {
        Sample.assertMoments(draw(() -> Binomial.sample(random, n, 0.25) - n / 4), 0, n * 3 / 16);
        Sample.assertMoments(draw(() -> Binomial.sample(random, n, 2 / n)), 2, 2);
    }

    @Test
    void theCornersAreCertain() {
        assertThat(draw(() -> Binomial.sample(random, 0, 0.5) + Binomial.sample(random, 9, 0)))
                .containsOnly(0);
        assertThat(draw(() -> Binomial.sample(random, 5e9, 1))).containsOnly(5e9);
    }
}

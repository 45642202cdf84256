package io.epiloop.engine.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.Sample;
import java.util.HashSet;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SamplersTest {
    private final Xoshiro random = Xoshiro.stream(1, 0, Xoshiro.Purpose.TRANSITIONS);

    private static double[] draw(DoubleSupplier sampler) {
        return DoubleStream.generate(sampler).limit(200_000).toArray();
    }

    @Test
    void theGeneratorGivesTheSequenceOfCommonsRng() {
        Xoshiro ours = new Xoshiro(1, -2, 3L << 40, 4);
        XoShiRo256PlusPlus theirs = new XoShiRo256PlusPlus(1, -2, 3L << 40, 4);
        assertThat(LongStream.generate(ours::next).limit(1000).toArray())
                .isEqualTo(LongStream.generate(theirs::nextLong).limit(1000).toArray());
    }

    @Test
    void neighbouringSeedsReplicatesAndPurposesGetDifferentStreams() {
        Set<Long> firsts = new HashSet<>();
        for (Xoshiro.Purpose purpose : Xoshiro.Purpose.values()) {
            for (int i = 0; i < 10_000; i++) {
                firsts.add(Xoshiro.stream(i / 100, i % 100, purpose).next());
            }
        }
        assertThat(firsts).hasSize(10_000 * Xoshiro.Purpose.values().length);
    }

    @Test
    void theLogarithmHasItsStatedAccuracy() {
        for (int i = 0; i < 100_000; i++) {
            double x = Math.scalb(random.uniform(), i % 2 == 0 ? 0 : i % 200 - 100);
            assertThat(PortableLog.log(x) / StrictMath.log(x)).isCloseTo(1, within(2e-15));
        }
    }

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
        Sample.assertMoments(draw(() -> Poisson.sample(random, n) - n), 0, n);
        Sample.assertMoments(draw(() -> Binomial.sample(random, n, 0.25) - n / 4), 0, n * 3 / 16);
        Sample.assertMoments(draw(() -> Binomial.sample(random, n, 2 / n)), 2, 2);
    }

    @Test
    void theCornersAreCertain() {
        assertThat(draw(() ->
                        Binomial.sample(random, 0, 0.5) + Binomial.sample(random, 9, 0) + Poisson.sample(random, 0)))
                .containsOnly(0);
        assertThat(draw(() -> Binomial.sample(random, 5e9, 1))).containsOnly(5e9);
    }
}

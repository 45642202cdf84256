package io.epiloop.engine.internal.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.Sample;
import io.epiloop.engine.random.SplitMix;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;

class ZigguratTest {
    private static final int DRAWS = 2_000_000;

    /** Of 54 bins, four hold the tails beyond 1e-3 and 2e-5. */
    static void assertLaw(LongToDoubleFunction variate, DoubleUnaryOperator quantile) {
        double[] shares = DoubleStream.concat(
                        DoubleStream.of(0, 2e-5, 1e-3, 1 - 1e-3, 1 - 2e-5),
                        IntStream.rangeClosed(1, 50).mapToDouble(i -> i / 50.0))
                .sorted()
                .toArray();
        double[] edges =
                Arrays.stream(shares, 1, shares.length - 1).map(quantile).toArray();
        Sample.assertLaw(
                IntStream.rangeClosed(1, DRAWS)
                        .mapToDouble(i ->
                                Math.abs(Arrays.binarySearch(edges, variate.applyAsDouble(SplitMix.key(1, i))) + 1))
                        .toArray(),
                IntStream.range(1, shares.length)
                        .mapToDouble(bin -> shares[bin] - shares[bin - 1])
                        .toArray());
    }

    @Test
    void variatesFollowTheirLawsIntoTheTails() {
        assertLaw(Ziggurat::normal, new NormalDistribution()::inverseCumulativeProbability);
        assertLaw(Ziggurat::exponential, share -> -Math.log1p(-share));
    }

    @Test
    void theTopLayerHasTheAreaOfTheBase() {
        assertCloses(Ziggurat.NORMAL, x -> Math.exp(-x * x / 2));
        assertCloses(Ziggurat.EXPONENTIAL, x -> Math.exp(-x));
    }

    private static void assertCloses(double[] widths, DoubleUnaryOperator density) {
        double top = widths[widths.length - 2];
        assertThat(top * (1 - density.applyAsDouble(top)) / (widths[0] * density.applyAsDouble(widths[1])))
                .isCloseTo(1, within(1e-9));
    }
}

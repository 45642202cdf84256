package io.epiloop.scenario.internal.reader.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A wait W that starts at a uniform moment U of its step ends floor(U + W) steps later. */
class DiscretisedGammaTest {
    @Test
    void aFixedWaitIsSharedBetweenTheStepsOnEitherSide() {
        assertThat(DiscretisedGamma.of(0, 0)).containsExactly(1);
        assertThat(DiscretisedGamma.of(2, 0)).containsExactly(0, 0, 1);
        assertThat(DiscretisedGamma.of(1.25, 0)).containsExactly(0, 0.75, 0.25);
    }

    /**
     * With mean m, P(at least k steps) = E[exp(−(k − U)/m)] = m·(e^(1/m) − 1)·e^(−k/m) for k ≥ 1. The chances are
     * conditional on the 27 steps that the mean and eight standard deviations span.
     */
    @Test
    void anExponentialWaitHasAGeometricTail() {
        DoubleUnaryOperator atLeast = k -> k == 0 ? 1 : 3 * Math.expm1(1.0 / 3) * Math.exp(-k / 3);
        double[] expected = IntStream.rangeClosed(0, 27)
                .mapToDouble(k ->
                        (atLeast.applyAsDouble(k) - atLeast.applyAsDouble(k + 1)) / (1 - atLeast.applyAsDouble(28)))
                .toArray();
        assertThat(DiscretisedGamma.of(3, 3)).containsExactly(expected, within(1e-12));
    }

    /**
     * Rounding at a uniform offset keeps the mean, and adds 1/6 to the variance of a smooth distribution. At these
     * shapes the tail that is cut off holds less than 1e-6, and 1e-4 of the variance.
     */
    @ParameterizedTest
    @CsvSource({"5, 2", "14, 3", "100, 10"})
    void theMeanIsKeptAndTheVarianceGrowsByASixth(double mean, double sd) {
        double[] chances = DiscretisedGamma.of(mean, sd);
        assertThat(moment(chances, 0, 0)).isCloseTo(1, within(1e-12));
        assertThat(moment(chances, 0, 1)).isCloseTo(mean, within(1e-5 * sd));
        assertThat(moment(chances, mean, 2)).isCloseTo(sd * sd + 1.0 / 6, within(1e-4 * sd * sd));
    }

    private static double moment(double[] chances, double about, int order) {
        return IntStream.range(0, chances.length)
                .mapToDouble(k -> chances[k] * Math.pow(k - about, order))
                .sum();
    }
}

package io.epiloop.engine.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongFunction;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The quantile must step from k to k + 1 where the distribution function, summed in 40 digits, says that it does. */
class DiscreteQuantileTest {
    private static final MathContext DIGITS = new MathContext(40);

    /** The uniform numbers are the odd multiples of this. */
    private static final double GRAIN = 0x1p-53;

    @ParameterizedTest
    @CsvSource({
        "1, 0.3",
        "2, 0.5",
        "7, 0.9",
        "19, 0.5",
        "20, 0.5",
        "21, 0.51",
        "40, 0.25",
        "100, 0.0999",
        "100, 0.1",
        "100, 0.999",
        "300, 0.75",
        "1000, 1e-9",
        "1000, 0.015",
        "5000, 0.37",
        "20000, 0.6",
        "3e9, 4e-9",
        "1e12, 1e-8",
        "1e15, 3e-15",
        "1e15, 1.2e-14",
        "1e15, 5e-12",
        "1e12, 0.999999999"
    })
    void theBinomialQuantileStepsWhereTheDistributionFunctionDoes(double n, double p) {
        boolean isMirrored = n > 1e6 && p > 0.5;
        BigDecimal chance = new BigDecimal(isMirrored ? 1 - p : p);
        BigDecimal rest = BigDecimal.ONE.subtract(chance);
        BigDecimal odds = chance.divide(rest, DIGITS);
        assertSteps(
                power(rest, (long) n),
                k -> odds.multiply(BigDecimal.valueOf((long) n - k)),
                u -> isMirrored ? n - Binomial.quantile(n, p, 1 - u) : Binomial.quantile(n, p, u));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0x1p-20, 0.5, 3, 9.75, 10, 10.25, 37.5, 1000, 20_000})
    void thePoissonQuantileStepsWhereTheDistributionFunctionDoes(double mean) {
        // exp(−mean) is exp(−x) to the power 2⁶², and x is so small that three terms give exp(−x).
        BigDecimal small = new BigDecimal(mean / 0x1p62);
        BigDecimal nothing =
                power(BigDecimal.ONE.subtract(small).add(small.pow(2).divide(BigDecimal.valueOf(2))), 1L << 62);
        assertSteps(nothing, k -> new BigDecimal(mean), u -> Poisson.quantile(mean, u));
    }

    /** With p = ½ the normal law with a continuity correction is right to about 1/n. */
    @ParameterizedTest
    @ValueSource(doubles = {1e10, 1e13, 1e15})
    void aHugeFairBinomialStepsWhereTheNormalLawDoes(double n) {
        double sd = Math.sqrt(n) / 2;
        for (double w = -5.5; w <= 5.5; w += 0.25) {
            double k = Math.floor(n / 2 + w * sd);
            for (double within : new double[] {-0.4, 0.4}) {
                double u = Erf.erfc(-(k - n / 2 + within) / sd / Math.sqrt(2)) / 2;
                if (w < 4) {
                    assertThat(Binomial.quantile(n, 0.5, u)).isEqualTo(k);
                } else {
                    assertThat(Binomial.quantile(n, 0.5, u)).isBetween(k - 1, k + 1);
                }
            }
        }
    }

    @Test
    void certainAndImpossibleEventsTakeEveryoneOrNobody() {
        for (double u : new double[] {GRAIN, 0.5, 1 - GRAIN}) {
            assertThat(Binomial.quantile(1e15, 1, u)).isEqualTo(1e15);
            assertThat(Binomial.quantile(1e15, 0, u)).isZero();
            assertThat(Binomial.quantile(0, 0.4, u)).isZero();
            assertThat(Poisson.quantile(0, u)).isZero();
        }
    }

    /** P(X = k + 1) is P(X = k) · growth(k)/(k + 1). Each step is probed from both sides, as near as a billionth of its tail. */
    private static void assertSteps(BigDecimal nothing, LongFunction<BigDecimal> growth, DoubleUnaryOperator quantile) {
        BigDecimal probability = nothing;
        BigDecimal below = BigDecimal.ZERO;
        int probes = 0;
        for (long k = 0; probability.signum() > 0 && below.doubleValue() < 1 - GRAIN; k++) {
            BigDecimal upTo = below.add(probability, DIGITS);
            double from = below.doubleValue();
            double to = upTo.doubleValue();
            for (double share : new double[] {1e-9, 1e-4, 0.01}) {
                for (double u : new double[] {from + gap(from, share), to - gap(to, share)}) {
                    double onGrid = Math.floor(u / (2 * GRAIN)) * 2 * GRAIN + GRAIN;
                    if (onGrid > from + GRAIN && onGrid < to - GRAIN) {
                        assertThat(quantile.applyAsDouble(onGrid))
                                .as("u = %s", onGrid)
                                .isEqualTo((double) k);
                        probes++;
                    }
                }
            }
            below = upTo;
            probability = probability.multiply(growth.apply(k)).divide(BigDecimal.valueOf(k + 1), DIGITS);
        }
        assertThat(probes).isGreaterThan(5);
    }

    private static double gap(double step, double share) {
        return share * Math.min(step, 1 - step) + 4 * GRAIN;
    }

    private static BigDecimal power(BigDecimal base, long exponent) {
        if (exponent == 0) {
            return BigDecimal.ONE;
        }
        MathContext digits = new MathContext(70);
        BigDecimal square = power(base, exponent / 2).pow(2, digits);
        return exponent % 2 == 0 ? square : square.multiply(base, digits);
    }
}

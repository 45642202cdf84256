package io.epiloop.analysis.internal.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoreIntervalsTest {
    private static void assertEnds(Estimate estimate, double low, double high, double tolerance) {
        assertThat(new double[] {estimate.low(), estimate.high()})
                .containsExactly(new double[] {low, high}, within(tolerance));
    }

    /** The example of Fagerland, Lydersen and Laake, "Recommended tests and confidence intervals for paired binomial proportions", 2014. */
    @Test
    void tangosIntervalIsAsPublished() {
        assertEnds(ScoreIntervals.paired(1, 7, 21), -0.517, -0.026, 5e-4);
    }

    /** With no discordant pair the score equation gives ±z² / (n + z²), and with nothing else (n − z²) / (n + z²) to 1. */
    @Test
    void tangosIntervalIsRightAtTheExtremes() {
        double z2 = 3.841458820694124;
        assertEnds(ScoreIntervals.paired(0, 0, 50), -z2 / (50 + z2), z2 / (50 + z2), 1e-9);
        assertEnds(ScoreIntervals.paired(50, 0, 50), (50 - z2) / (50 + z2), 1, 1e-9);
    }

    /** The examples of Newcombe, 1998, method 10. */
    @ParameterizedTest
    @CsvSource({
        "56, 70, 48, 80, 0.0524, 0.3339",
        "9, 10, 3, 10, 0.1705, 0.8090",
        "5, 56, 0, 29, -0.0381, 0.1926",
        "0, 10, 0, 20, -0.1611, 0.2775"
    })
    void newcombesIntervalIsAsPublished(double a, int m, double b, int n, double low, double high) {
        assertEnds(ScoreIntervals.unpaired(Estimate.wilson(a / m, m), Estimate.wilson(b / n, n)), low, high, 5e-5);
    }

    /**
     * The coverage is summed over all tables of 100 pairs, so it has no sampling error. Counts are discrete, so no interval covers
     * exactly 95%; 93% is the usual floor. Student's covers 14% in the first row.
     */
    @ParameterizedTest
    @CsvSource({"0.0015, 0", "0.02, 0.005", "0.05, 0.05", "0.3, 0.1", "0.6, 0.3"})
    void tangosIntervalCoversTheDifference(double onlyFirst, double onlySecond) {
        double coverage = 0;
        for (int b = 0; b <= 100; b++) {
            for (int c = 0; b + c <= 100; c++) {
                Estimate interval = ScoreIntervals.paired(b, c, 100);
                if (interval.low() <= onlyFirst - onlySecond && onlyFirst - onlySecond <= interval.high()) {
                    coverage += binomial(100, onlyFirst, b) * binomial(100 - b, onlySecond / (1 - onlyFirst), c);
                }
            }
        }
        assertThat(coverage).isBetween(0.93, 1.000001);
    }

    private static double binomial(int n, double p, int k) {
        return p == 0 || n == 0 ? (k == 0 ? 1 : 0) : new BinomialDistribution(n, p).probability(k);
    }
}

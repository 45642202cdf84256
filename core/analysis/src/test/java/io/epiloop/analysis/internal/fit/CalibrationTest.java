package io.epiloop.analysis.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import java.util.Arrays;
import java.util.Random;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.hipparchus.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Simulation-based calibration (Talts, Betancourt, Simpson, Vehtari and Gelman, 2018). The epidemics come from a plain chain that
 * shares no code with the engine. Each of the three checks gives a false alarm once in a thousand seeds.
 */
@Tag("long")
class CalibrationTest {
    private static final int DATA_SETS = 200;
    private static final int DRAWS = 100;
    private static final int BINS = 10;
    private static final String SCENARIO = """
            parameters: {beta: {type: uniform, min: 0.3, max: 0.9}, seen: {type: uniform, min: 0.3, max: 0.9}}
            model:
              compartments: {S: 480, I: 20}
              transitions: {infection: S -> I @ beta * S * I / 500, recovery: I -> @ 0.25 * I}
            fit:
              data: {path: data.csv}
              draws: %d
              observations: {cases: {of: count(infection), new: true, likelihood: {type: poisson, mean: seen * x + 0.5}}}
            outcomes: {infected: final(count(infection))}
            simulation: {method: binomial, step: 1, days: 14, replicates: %<d, seed: %d}
            """;

    private final Random random = new Random(1);

    /** Ties are broken at random, so that the rank of a count is uniform too. */
    private double rank(double truth, double[] draws) {
        long below = Arrays.stream(draws).filter(draw -> draw < truth).count();
        long equal = Arrays.stream(draws).filter(draw -> draw == truth).count();
        return ((double) below + random.nextDouble() * (double) (equal + 1)) / (draws.length + 1);
    }

    private int binomial(int trials, double chance) {
        return new BinomialDistribution(trials, chance).inverseCumulativeProbability(random.nextDouble());
    }

    @Test
    void trueValuesRankUniformlyAndForecastsCoverAsTheySay() throws Exception {
        long[][] ranks = new long[2][BINS];
        int covered = 0;
        for (int set = 0; set < DATA_SETS; set++) {
            double[] truth = random.doubles(2, 0.3, 0.9).toArray();
            StringBuilder data = new StringBuilder("day,cases\n");
            int susceptible = 480;
            int infectious = 20;
            for (int day = 1; day <= 14; day++) {
                int infected = binomial(susceptible, 1 - Math.exp(-truth[0] * infectious / 500));
                infectious += infected - binomial(infectious, 1 - Math.exp(-0.25));
                susceptible -= infected;
                if (day <= 8) {
                    int seen = new PoissonDistribution(truth[1] * infected + 0.5)
                            .inverseCumulativeProbability(random.nextDouble());
                    data.append(day).append(',').append(seen).append('\n');
                }
            }
            try (SpooledResults results = Runs.of(Fits.read(SCENARIO.formatted(DRAWS, set), data.toString()), 2)) {
                for (int parameter = 0; parameter < truth.length; parameter++) {
                    ranks[parameter][(int) (BINS * rank(truth[parameter], results.outcome(0, parameter)))]++;
                }
                covered += Math.abs(rank(480 - susceptible, results.outcome(0, 2)) - 0.5) < 0.45 ? 1 : 0;
            }
        }

        System.out.println("measured: ranks " + Arrays.deepToString(ranks) + ", " + covered + " forecasts covered");
        double[] even = new double[BINS];
        Arrays.fill(even, 1);
        assertThat(new ChiSquareTest().chiSquareTest(even, ranks[0])).as("beta").isGreaterThan(0.001);
        assertThat(new ChiSquareTest().chiSquareTest(even, ranks[1])).as("seen").isGreaterThan(0.001);
        assertThat((double) covered).isCloseTo(0.9 * DATA_SETS, within(3.3 * Math.sqrt(0.9 * 0.1 * DATA_SETS)));
    }
}

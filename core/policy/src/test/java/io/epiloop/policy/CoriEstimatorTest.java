package io.epiloop.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoriEstimatorTest {
    private static double estimate(CoriEstimator estimator, double[] cases, double... distancing) {
        double[] memory = new double[estimator.memorySize()];
        estimator.start(memory, 0);
        for (int step = 0; step < cases.length; step++) {
            estimator.observe(memory, cases[step], step < distancing.length ? distancing[step] : 0);
        }
        return estimator.estimate(memory);
    }

    /** The window holds 30 + 50 cases, and Λ is 0.75·20 + 0.25·10 and then 0.75·30 + 0.25·20. The prior has shape 1 and scale 5. */
    @Test
    void theEstimateIsThePosteriorMeanOfCoriEtAl() {
        double[] generation = {0.75, 0.25};
        double[] cases = {10, 20, 30, 50};
        assertThat(estimate(new CoriEstimator(generation, 2, 0), cases))
                .isCloseTo(81 / (0.2 + 17.5 + 27.5), within(1e-12));
        assertThat(estimate(new CoriEstimator(generation, 2, 1), cases, 0, 0.2, 0.6, 0.9))
                .as("with the distancing of one step earlier taken out")
                .isCloseTo(81 / (0.2 + 0.8 * 17.5 + 0.4 * 27.5), within(1e-12));
        assertThat(estimate(new CoriEstimator(generation, 2, 0), new double[4]))
                .as("the prior mean")
                .isEqualTo(5);
    }

    /** The Euler–Lotka equation: cases that grow by a factor g each step have 1/R = Σ w(s)·g^(−s). */
    @ParameterizedTest
    @ValueSource(doubles = {0.8, 1, 1.3})
    void exponentialGrowthGivesTheROfEulerAndLotka(double growth) {
        double[] cases = IntStream.range(0, 12)
                .mapToDouble(step -> 1e12 * Math.pow(growth, step))
                .toArray();
        double expected = 1 / (0.2 / growth + 0.5 / Math.pow(growth, 2) + 0.3 / Math.pow(growth, 3));
        assertThat(estimate(new CoriEstimator(new double[] {0.2, 0.5, 0.3}, 7, 0), cases))
                .isCloseTo(expected, within(1e-9));
    }

    /** Cases from a branching process in continuous time, with a gamma generation time of mean 6 and sd 3, counted by day. */
    private static double[] cases(double reproduction, int days, Random random) {
        double[] cases = new double[days];
        Deque<Double> infections = new ArrayDeque<>(
                random.doubles(reproduction < 1 ? 20_000 : 300, 0, 6).boxed().toList());
        while (!infections.isEmpty()) {
            double time = infections.pop();
            cases[(int) time]++;
            for (double offspring = random.nextExponential();
                    offspring < reproduction;
                    offspring += random.nextExponential()) {
                double later = time
                        + 1.5
                                * (random.nextExponential()
                                        + random.nextExponential()
                                        + random.nextExponential()
                                        + random.nextExponential());
                if (later < days) {
                    infections.push(later);
                }
            }
        }
        return cases;
    }

    /** An estimate from n cases has a relative standard error of 1/√n, and four are allowed. */
    @ParameterizedTest
    @ValueSource(doubles = {0.7, 1, 1.3, 2})
    void theEstimatorRecoversAKnownR(double reproduction) {
        double[] cases = cases(reproduction, 40, new Random(1));
        PolicyDriver loop = new PolicyDriver(
                "type: target_r, signal: A, lever: v, target: 0.5, generation_time: {mean: 6, sd: 3}, window: 10, update_every: 39");
        double estimate = 0.5 / (1 - loop.levers(cases)[39]);
        assertThat(estimate)
                .isCloseTo(
                        reproduction,
                        withinPercentage(
                                400 / Math.sqrt(Arrays.stream(cases, 30, 40).sum())));
    }
}

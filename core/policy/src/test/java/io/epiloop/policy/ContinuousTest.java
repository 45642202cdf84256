package io.epiloop.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContinuousTest {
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
        Loop loop = new Loop(
                "type: target_r, signal: A, lever: v, target: 0.5, generation_time: {mean: 6, sd: 3}, window: 10, update_every: 39");
        double estimate = 0.5 / (1 - loop.levers(cases)[39]);
        assertThat(estimate)
                .isCloseTo(
                        reproduction,
                        withinPercentage(
                                400 / Math.sqrt(Arrays.stream(cases, 30, 40).sum())));
    }

    @Test
    void theEstimatorTakesOutTheDistancingThatTheCasesWereInfectedUnder() {
        Loop loop =
                new Loop("type: target_r, signal: A, lever: v, generation_time: {mean: 1, sd: 0}, window: 3, lag: 2");
        double[] infected = new double[40];
        double[] levers = new double[40];
        for (int day = 0; day < infected.length; day++) {
            infected[day] = day == 0 ? 1e9 : infected[day - 1] * 2.5 * (1 - levers[day - 1]);
            levers[day] = loop.see(day < 2 ? 0 : infected[day - 2]).getLevers(0);
        }
        assertThat(Arrays.copyOfRange(levers, 6, 40)).containsOnly(new double[] {0.6}, within(1e-6));
    }

    @Test
    void tooFewCasesLeaveTheLeverAlone() {
        assertThat(new Loop("type: target_r, signal: A, lever: u, generation_time: {mean: 5, sd: 2}")
                        .levers(DoubleStream.generate(() -> 1).limit(50).toArray()))
                .containsOnly(0.1);
    }

    @Test
    void pidAddsItsThreeTermsOnTheLogarithm() {
        double[] levers = new Loop(
                        "type: pid, signal: A, lever: u, target: 100, kp: 0.1, ki: 0.01, kd: 2, smoothing: 1")
                .levers(IntStream.range(0, 4)
                        .mapToDouble(day -> 100 * Math.exp(0.1 * day))
                        .toArray());
        assertThat(levers)
                .containsExactly(
                        new double[] {0.1, 0.1 + 0.01 + 0.001 + 0.2, 0.1 + 0.02 + 0.003 + 0.2, 0.1 + 0.03 + 0.006 + 0.2
                        },
                        within(1e-12));
    }

    @Test
    void pidLeavesItsLimitAsSoonAsTheErrorTurns() {
        Loop loop = new Loop("type: pid, signal: A, lever: u, target: 100, ki: 0.1, max: 0.8");
        assertThat(loop.levers(DoubleStream.generate(() -> 1000).limit(200).toArray())[199])
                .isCloseTo(0.8, within(1e-12));
        assertThat(loop.see(100 / Math.E).getLevers(0)).isCloseTo(0.7, within(1e-12));
        assertThat(loop.see(0).getLevers(0)).isCloseTo(0.7 - 0.1 * Math.log(1000), within(1e-12));
    }

    private static double threshold(String keys, double infectious, double population, double distancing) {
        return new Loop("type: risk_threshold, lever: u, infectious: A, population: B, quarantined: C" + keys)
                .see(infectious, population, 11_000, distancing)
                .getLevers(0);
    }

    /** A million people; 5,500 are infectious, 2,200 of them and 8,800 others are in quarantine, and distancing is 7/12. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                               | 0.003335695992
            , distancing: D                                  | 0.003335695992
            , distancing: D, cost: (x + 3 * x^3) / 4         | 0.00556040082
            , relative_cost: 6, relative_danger: 2           | 0.010007087976
            """)
    void theThresholdIsThatOfEquationsSevenAndEighteen(String keys, double expected) {
        assertThat(threshold(keys, 3300, 1e6, 7.0 / 12)).isCloseTo(expected, within(1e-11));
    }

    @Test
    void theThresholdHasAValueInEveryState() {
        assertThat(threshold(", distancing: D", 3300, 1e6, 0)).isEqualTo(1);
        assertThat(threshold(", distancing: D, otherwise: 0.2", 3300, 1e6, 0)).isEqualTo(0.2);
        assertThat(threshold("", 3300, 5e5, 1)).as("the immune are exempt").isCloseTo(3299.0 / 488_999, within(1e-12));
        for (double infectious : new double[] {0, 1, 1.5, 1e6}) {
            for (double distancing : new double[] {1e-9, 0.5, 1}) {
                assertThat(threshold(", distancing: D, cost: x + x^2", infectious, 2e4, distancing))
                        .isBetween(0.0, 1.0);
            }
        }
    }
}

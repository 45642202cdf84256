package io.epiloop.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class TargetRPolicyTest {
    @Test
    void theEstimatorTakesOutTheDistancingThatTheCasesWereInfectedUnder() {
        PolicyDriver loop = new PolicyDriver(
                "type: target_r, signal: A, lever: v, generation_time: {mean: 1, sd: 0}, window: 3, lag: 2");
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
        assertThat(new PolicyDriver("type: target_r, signal: A, lever: u, generation_time: {mean: 5, sd: 2}")
                        .levers(DoubleStream.generate(() -> 1).limit(50).toArray()))
                .containsOnly(0.1);
    }
}

package io.epiloop.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PidPolicyTest {
    @Test
    void pidAddsItsThreeTermsOnTheLogarithm() {
        double[] levers = new PolicyDriver(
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
        PolicyDriver loop = new PolicyDriver("type: pid, signal: A, lever: u, target: 100, ki: 0.1, max: 0.8");
        assertThat(loop.levers(DoubleStream.generate(() -> 1000).limit(200).toArray())[199])
                .isCloseTo(0.8, within(1e-12));
        assertThat(loop.see(100 / Math.E).getLevers(0)).isCloseTo(0.7, within(1e-12));
        assertThat(loop.see(0).getLevers(0)).isCloseTo(0.7 - 0.1 * Math.log(1000), within(1e-12));
    }
}

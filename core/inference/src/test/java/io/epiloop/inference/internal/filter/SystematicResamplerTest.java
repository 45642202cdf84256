package io.epiloop.inference.internal.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SystematicResamplerTest {
    @Test
    void overAllUniformNumbersEachMemberGetsCopiesInProportionToItsWeight() {
        double[] weights = {0, 0.5, 3, 0, 0.25, 2.25, 1, 0};
        SystematicResampler resampler = new SystematicResampler(weights.length);
        double logMean = resampler.weigh(
                Arrays.stream(weights).map(weight -> Math.log(weight) - 2000).toArray(), 0);
        double[] copies = new double[weights.length];
        int[] ancestors = new int[weights.length];
        for (int i = 0; i < 7000; i++) {
            resampler.resample((i + 0.5) / 7000, ancestors, 0);
            Arrays.stream(ancestors).forEach(ancestor -> copies[ancestor] += 7.0 / 8 / 7000);
        }

        assertThat(logMean).isCloseTo(Math.log(7.0 / 8) - 2000, within(1e-9));
        assertThat(copies).containsExactly(weights, within(1e-9));
    }
}

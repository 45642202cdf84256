package io.epiloop.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's calibration has φ = k = 1/3, β = 0.2, m = 0.12, δ = 0.002, σ = 0.6 and a baseline quarantine ε = 0.5. */
class InversionTest {
    private static Inversion of(double population, IntToDoubleFunction deaths) {
        return Inversion.of(Calibration.PAPER, population, LocalDate.of(2020, 1, 1), Inversion.each(60, deaths), 0);
    }

    @Test
    void constantDeathsGiveTheSteadyStateAndAReproductionNumberOfOne() {
        Inversion state = of(1e7, day -> 20);

        assertThat(state.symptomatic()[30]).isCloseTo(20 / 0.002, within(1e-6));
        assertThat(state.asymptomatic()[30]).isCloseTo(10_000 * 0.12 / 0.2, within(1e-6));
        assertThat(state.exposed()[30]).isCloseTo(6000, within(1e-6));
        assertThat(state.dead()[30]).isEqualTo(20 * 30.5);
        assertThat(state.recovered()[30]).isCloseTo(99 * 20 * 30.5, within(1e-6));
        assertThat(state.reproduction(30)).isCloseTo(1, within(1e-12));
    }

    /**
     * While all are susceptible, growth at rate r needs α = (r + φ)(r + k) / (φ (σ + (1 − ε) β / (r + m))). Central
     * differences measure r as sinh r.
     */
    @ParameterizedTest
    @ValueSource(doubles = {0.05, 0.15, -0.03})
    void exponentialDeathsGiveTheTransmissionRateOfTheory(double growth) {
        double r = Math.sinh(growth);

        assertThat(of(1e18, day -> 10 * Math.exp(growth * day)).alpha()[30])
                .isCloseTo(3 * (r + 1 / 3.0) * (r + 1 / 3.0) / (0.6 + 0.1 / (r + 0.12)), within(1e-9));
    }

    @Test
    void smoothingSpreadsOneDayAsAGaussianAndKeepsAConstantUpToTheEnds() {
        double[] spread = Inversion.smooth(Inversion.each(41, day -> day == 20 ? 1 : 0), 15);

        assertThat(Arrays.stream(spread).sum()).isCloseTo(1, within(1e-12));
        // A window of 15 days has a standard deviation of 3 days.
        assertThat(spread[23] / spread[20]).isCloseTo(Math.exp(-0.5), within(1e-12));
        assertThat(spread[28]).isZero();
        assertThat(Inversion.smooth(new double[] {7, 7, 7}, 15)).containsExactly(new double[] {7, 7, 7}, within(1e-12));
    }
}

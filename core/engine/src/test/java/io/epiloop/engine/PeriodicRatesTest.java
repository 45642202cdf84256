package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rates written with {@code mod}, {@code round} and {@code tanh}, held to their integrals. */
class PeriodicRatesTest {
    private static Sample inflow(String rate, String simulation) {
        return Sample.of("""
                model: {compartments: {X: 0}, transitions: {inflow: '-> X @ %s'}}
                simulation: {days: 21, report_every: 21}
                """.formatted(rate), simulation);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mod(t, 7) < 5                                      | 15
            mod(t, 3)                                          | 31.5
            1000 * (mod(t + 0.3, 7) < 0.01)                    | 30
            round(t / 10)                                      | 22
            50 * (tanh(999 * (t - 4.3)) - tanh(999 * (t - 4.4))) | 10
            """)
    void anInflowAddsUpToTheIntegralOfItsRate(String rate, double integral) {
        assertThat(inflow(rate, Sample.method("ode")).last("X")[0]).isCloseTo(integral, within(1e-5));
        Sample.assertMoments(inflow(rate, "simulation: {replicates: 300}").last("X"), integral, integral);
    }

    @Test
    void aFixedStepThatStartsOnAWrapIsInTheNewPeriod() {
        String steps = "simulation: {method: euler, step: 0.1}";
        assertThat(inflow("mod(t, 0.3) < 0.1", steps).last("X")[0]).isCloseTo(7, within(1e-9));
        assertThat(inflow("mod(t, 0.3) == 0", steps).last("X")[0]).isCloseTo(7, within(1e-9));
        assertThat(inflow("mod(t, 0.3)", steps).last("X")[0]).isCloseTo(2.1, within(1e-9));
    }

    @Test
    void aParameterMayHaveTheNameOfAFunction() {
        Sample sample = Sample.of("""
                parameters: {mod: 5, round: 3}
                model: {compartments: {X: 0}, transitions: {inflow: '-> X @ mod(mod, round)'}}
                simulation: {days: 21, method: ode}
                """);
        assertThat(sample.last("X")[0]).isCloseTo(42, within(1e-9));
    }
}

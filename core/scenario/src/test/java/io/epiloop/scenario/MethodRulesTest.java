package io.epiloop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each method allows a scenario to ask for. */
class MethodRulesTest {
    private static Scenario deciding(String simulation, double every) {
        return Samples.sir("""
                simulation: {%s}
                policies: [{type: on_off, signal: I, lever: lockdown, high: 1, on_above: 1, every: %s}]
                """.formatted(simulation, every));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            method: exact                    | 0.37
            method: leap, report_every: 5    | 2
            method: ode, report_every: 0.25  | 0.5
            method: binomial, step: 0.25     | 0.75
            method: euler, step: 0.25        | 0.75
            """)
    void aPolicyMayDecideWhereTheMethodStopsAnyway(String simulation, double every) {
        assertThat(deciding(simulation, every).variants().get(0).policies())
                .extracting(PolicySpec::everyDays)
                .containsExactly(every);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            method: leap                                     | 0.5 | on whole days or at a multiple of report_every
            method: ode                                      | 1.5 | on whole days or at a multiple of report_every
            method: binomial, step: 0.25                     | 0.3 | 0.3 must be a multiple of the step
            method: euler, step: 0.25                        | 0.3 | 0.3 must be a multiple of the step
            method: binomial, step: 0.25, report_every: 0.4  | 1   | 0.4 must be a multiple of the step
            """)
    void aDecisionOrARowBetweenStopsIsRefused(String simulation, double every, String cause) {
        assertThat(Samples.problems(() -> deciding(simulation, every)))
                .singleElement()
                .extracting(Problem::cause)
                .asString()
                .contains(cause);
    }

    @Test
    void aModelThatAllowsNegativeRatesCannotHaveStages() {
        assertThat(Samples.problems(() -> Samples.sir("model: {allow_negative: true, stages: {I: 2}}")))
                .extracting(Problem::cause)
                .containsExactly("a stay in stages cannot run backwards; remove stages or allow_negative");
    }
}

package io.epiloop.analysis.control;

import static io.epiloop.analysis.control.Towns.sir;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Scenario;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PredictiveProblemsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            sees: null | {} | give either 'sees' or 'observations'
            sees: {I: null} | {} | lacks the compartment 'I'
            sees: {J: I} | {} | unknown compartment 'J'
            horizon: 20.5 | {} | a whole number
            horizon: 10, delay: 5 | {} | must reach the end of the first order, which is 12 days
            horizon: 3000, every: 1 | {} | a plan would have 3000 values
            levers: {u: {levels: [0, 1]}} | {} | give either 'max' or 'levels'
            levers: {u: {max: null, levels: [1]}} | {} | give 2 to 32 different values
            levers: {u: {max: null, levels: [0, 0.5], max_move: 0.2}} | {} | too small to get from the level 0 to 0.5
            levers: {u: {min: 0.9}} | {} | must be above min
            levers: {w: {max: 1}} | {} | unknown lever 'w'
            levers: {w: {max: 1}} | model: {levers: {w: 0}} | has no effect on the belief's rates
            minimise: u | {} | 'u' changes over time
            minimise: 3 | {} | is the same for every plan
            minimise: integral(u > 0) | {} | changes only in jumps
            minimise: switches(u) | {} | changes only in jumps
            subject_to: [peak(I)] | {} | a condition compares
            subject_to: [peak(J) < 3] | {} | unknown name 'J'
            risk: 0.05 | {} | nothing in the belief is random
            risk: 0.05, subject_to: null | simulation: {method: exact} | has no effect without a condition
            rollouts: 500 | {} | has no effect without 'risk'
            risk: 0.05, rollouts: 20 | simulation: {method: exact} | from 100 to 100000
            believes: {parameters: {betta: 0.3}} | {} | believes.parameters.betta: has no effect
            believes: {parameters: {beta: fast}} | {} | in the belief, parameters.beta: unknown name 'fast'
            believes: {simulation: {days: 3}} | {} | unknown key 'days'
            believes: {parameters: {beta: {type: file, path: b.csv}}} | {} | cannot name a file
            believes: {} | model: {events: [{when: I > 9, set: {R: 0}}]} | can foresee only events with plain 'at' and 'every'
            believes: {} | model: {transitions: {recovery: I -> R @ gama * I}} | unknown name 'gama'
            believes: {} | outcomes: {broke_condition: top > 1} | a predictive policy adds an outcome
            sees: null, observations: {cases: {of: I, likelihood: {type: poisson}}} | {} | define it under 'signals'
            """)
    void aMistakeGetsOneMessage(String policy, String patch, String message) {
        assertThatThrownBy(() -> sir(policy, patch))
                .isInstanceOfSatisfying(
                        InvalidScenarioException.class,
                        e -> assertThat(e.problems()).singleElement().asString().contains(message));
    }

    @Test
    void aBeliefCanLeaveOutAnEventThatItCannotForesee() {
        Scenario scenario = sir(
                "believes: {model: {events: []}}",
                "{model: {events: [{when: I > 9, set: {R: 0}}]}, simulation: {days: 1}}");
        assertThat(Towns.replay(scenario, 0).column("1.expects cost")[0]).isPositive();
    }

    @Test
    void aCostWithNoValueFailsTheRunWithItsDay() {
        assertThatThrownBy(() -> Towns.replay(sir("minimise: sqrt(-1 - integral(u))"), 0))
                .hasMessageContaining("on day 0, the cost or a condition has no finite value");
    }
}

package io.epiloop.scenario.internal.resolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptimiseReaderTest {
    private static final Scenario SCHEDULED = Scenario.read("""
            version: 1
            parameters: {rate: 1}
            model: {compartments: {X: 0}, levers: {u: 0, v: 0}, transitions: {arrival: -> X @ rate * (1 - u) * (1 - v)}}
            outcomes: {cost: integral(u), top: peak(X), over: top > 5, moves: switches(u)}
            optimise: {schedule: {u: {min: 0, max: 1}}, minimise: cost}
            simulation: {method: ode, days: 365, seed: 1, start_date: 2026-01-01}
            """);

    private static Question.Optimise search(Scenario scenario) {
        return (Question.Optimise) Objects.requireNonNull(scenario.question().search());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            optimise: {schedule: {u: {every: 14}}}                                                   | true
            optimise: {schedule: {u: {every: 14, step: 0.5}}}                                        | false
            optimise: {schedule: {u: {every: 14}}, subject_to: {over: {max: 0}}}                     | false
            optimise: {schedule: {u: {every: 14}}, minimise: moves}                                  | false
            {optimise: {schedule: {u: {every: 14}}}, simulation: {method: exact}}                    | false
            {optimise: {method: gradient}, simulation: {method: exact}}                              | true
            {optimise: {schedule: {u: {every: 14}}}, policies: [{type: rule, set: {v: X > 3}}]}      | false
            optimise: {schedule: null, parameters: {rate: {min: 1, max: 2}}}                         | false
            """)
    void aScheduleOfASmoothModelUsesTheGradientMethod(String patch, boolean usesGradient) {
        assertThat(search(SCHEDULED.patched(patch)).settings().usesGradient()).isEqualTo(usesGradient);
    }

    @Test
    void theResolvedScenarioGivesTheSameVariantsAndPieces() {
        Scenario scenario = SCHEDULED.patched(
                "optimise: {schedule: {u: {from: 2026-01-11, until: 30}}, subject_to: {top: {max: [9, 4.5]}}}");
        Scenario again = Scenario.read(scenario.json());

        assertThat(search(scenario).parameters())
                .extracting(Question.Range::name)
                .containsExactly("u_day_10", "u_day_17", "u_day_24");
        assertThat(again.question()).isEqualTo(scenario.question());
        assertThat(again.variants()).extracting(Variant::name).containsExactly("base[top=4.5]", "base[top=9]");
    }

    @Test
    void aBoundWithAnIndexHoldsForEachLabel() {
        Scenario scenario = SCHEDULED.patched("""
                strata: {ward: [east, west]}
                outcomes: {load.ward: peak(X)}
                optimise: {subject_to: {load.ward: {max: 5}}}
                """);

        assertThat(search(scenario).constraints())
                .containsExactly(
                        new Question.Constraint("load.east", 5, true), new Question.Constraint("load.west", 5, true));
        assertThatThrownBy(() -> scenario.patched("optimise: {subject_to: {load.ward: {max: [5, 6]}}}"))
                .hasMessageContaining("a list of bounds needs one outcome");
    }

    @Test
    void aRareTailGetsMoreReplicates() {
        Scenario scenario = SCHEDULED.patched(
                "{simulation: {method: exact}, optimise: {method: gradient, subject_to: {top: {max: 5, quantile: 0.99}}}}");

        assertThat(search(scenario).replicates()).isEqualTo(2500);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            optimise: {schedule: {w: {min: 0, max: 1}}}                              | unknown lever 'w'
            reported by row: [top]                                                   | unknown key 'reported by row'
            optimise: {schedule: null}                                               | or a 'schedule'
            optimise: {schedule: {u: {max: null}}}                                   | optimise.schedule.u.max
            optimise: {schedule: {u: {every: 1}}}                                    | would have 365 pieces, and may have 200
            optimise: {schedule: {u: {every: 0.5}}}                                  | optimise.schedule.u.every
            optimise: {schedule: {u: {from: 400}}}                                   | optimise.schedule.u.from
            optimise: {schedule: {u: {from: 20, until: 10}}}                         | optimise.schedule.u.until
            optimise: {method: evolution}                                            | this has 53; raise 'every', or write 'method: gradient'
            optimise: {method: gradient, minimise: over}                             | the outcome over changes by jumps
            optimise: {parameters: {u_day_7: {min: 0, max: 1}}}                      | is a piece of the schedule
            parameters: {u_day_7: 1}                                                 | needs the name 'u_day_7'
            policies: [{type: rule, set: {u: X > 3}}]                                | a policy of type rule already moves this lever
            simulation: {method: euler, step: 5, report_every: 5}                    | as a policy that sets the lever on these days
            optimise: {quantile: 0.9}                                                | nothing in the variant is random
            optimise: {subject_to: {top: {max: [1]}}}                                | a list of 2 to 20 different ones
            optimise: {subject_to: {top: {max: [1, 2]}, cost: {min: [1, 2]}}}        | only one bound may be a list
            optimise: {subject_to: {top: {quantile: 0.5}}}                           | give a bound
            {simulation: {method: exact}, optimise: {quantile: 90}}                  | from 0.001 to 0.999
            {simulation: {method: exact}, optimise: {quantile: 0.9, tail_mean: 0.1}} | give either 'quantile' or 'tail_mean'
            {simulation: {method: exact}, optimise: {minimise: over, quantile: 0.9}} | remove this to use its probability
            {simulation: {method: exact}, optimise: {tail_mean: 0.1, replicates: 8}} | give 20 or more
            """)
    void aMistakeIsNamed(String patch, String message) {
        assertThatThrownBy(() -> SCHEDULED.patched(patch))
                .isInstanceOf(InvalidScenarioException.class)
                .hasMessageContaining(message);
    }
}

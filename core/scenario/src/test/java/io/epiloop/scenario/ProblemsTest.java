package io.epiloop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.internal.resolve.SchemaTest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemsTest {
    @Test
    void reportsEveryProblemAtOnceWithLineKeyAndCause() {
        String text = Samples.SIR
                .replace("@ gamma", "@ gama")
                .replace("S -> I", "S -> J")
                .replace("seed", "sede");
        assertThat(Samples.problems(() -> Scenario.read(text)))
                .extracting(Problem::toString)
                .containsExactly(
                        "line 7: model.transitions.infection: unknown compartment 'J'; choose from S, I, R",
                        "line 8: model.transitions.recovery: unknown name 'gama'; did you mean 'gamma'?",
                        "line 9: simulation.sede: unknown key 'sede'; did you mean 'seed'?");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            version: 2                                         | version 1 only
            parameters: {a: b, b: a}                           | is defined by itself
            parameters: {S: 1}                                 | already the name of a parameter
            outcomes: {a: 2 * b, b: peak(I)}                   | only the outcomes above it
            parameters: {t: 1}                                 | is built in
            model: {compartments: {R: 0.5}}                    | counts whole people
            model: {compartments: {R: -1}}                     | must be from 0
            model: {transitions: {x: S -> I}}                  | lacks the '@'
            model: {events: [{at: 1, set: {lockdown: 1}}]}     | a policy moves levers
            model: {events: [{at: 1, when: I > 1, set: {I: 1}}]} | either 'at' or 'when'
            model: {events: [{at: 2020-03-01, set: {I: 1}}]}   | needs simulation.start_date
            model: {events: [{at: 1, move: [{from: S, to: R, share: 80}]}]} | must be from 0 to 1
            model: {tables: {x: {type: steps, points: [[2, 1], [1, 1]]}}}   | days must increase
            observables: {x: count(infect)}                    | unknown transition
            outcomes: {x: I}                                   | changes over time
            outcomes: {x: 'at(I, 11)'}                         | day 11 is not reported
            outcomes: {replicate: 1}                           | already has a column
            sweep: {bta: [1]}                                  | did you mean 'beta'?
            sweep: {beta: {from: 1, to: 0, step: 1}}           | leads from 'from' towards 'to'
            variants: {'=cmd': {}}                             | a variant's name
            variants: {a: {}, b: {parameters: {beta: oops}}}   | (in variant b)
            simulation: {replicates: 0}                        | a whole number from 1
            simulation: {days: null}                           | a value is required
            simulation: {report_every: 1e-5}                   | choose a longer period
            simulation: {method: euler, step: 0.3}             | must be a multiple of the step
            policies: [{type: on_off, signal: I, lever: lockdown, high: 1, on_above: 1, off_below: 2}] | must not exceed on_above
            policies: [&p {type: on_off, signal: I, lever: lockdown, high: 1, on_above: 1}, *p]        | already moved by policies[0]
            """)
    void oneMistakeGetsOneMessage(String patch, String cause) {
        assertThat(Samples.problems(() -> Samples.sir(patch)))
                .singleElement()
                .extracting(Problem::cause)
                .asString()
                .contains(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "simulation: {step: 1}",
                "simulation: {tolerance: 0.01}",
                "simulation: {method: ode, step: 1}",
                "simulation: {method: euler, step: 1, tolerance: 0.01}",
                "model: {stages: {R: 3}}",
                "model: {events: [{at: 1, move: [{from: S, to: S, share: 1}]}]}"
            })
    void anOptionWithNoEffectIsAnError(String patch) {
        assertThat(Samples.problems(() -> Samples.sir(patch)))
                .singleElement()
                .extracting(Problem::cause)
                .asString()
                .contains("no effect");
    }

    @Test
    void aListIsRefusedAsTheNewValueOfAParameter() {
        assertThat(Samples.problems(() -> Scenario.read(
                        Samples.SIR.getBytes(StandardCharsets.UTF_8),
                        new Overrides(Map.of("gamma", "[1, 2]"), null, null),
                        Datasets.UNOPENED)))
                .singleElement()
                .asString()
                .contains("'gamma' takes one value here, and not a list");
    }

    @Test
    void aRepeatedKeyNamesBothLines() {
        assertThat(Samples.problems(() -> Scenario.read(Samples.SIR + "version: 1")))
                .containsExactly(new Problem(10, "version", "this key already stands on line 1"));
    }

    @Test
    void aDamagedFileIsReadOrRefusedButNeverCrashes() throws IOException {
        Random random = new Random(1);
        byte[] symbols = "{}[]:,-*&@>#'\"\n 0(t\\!|?".getBytes(StandardCharsets.UTF_8);
        int refused = 0;
        for (Path example : SchemaTest.examples()) {
            byte[] original = Files.readAllBytes(example);
            for (int i = 0; i < 250; i++) {
                byte[] damaged = original.clone();
                for (int hits = 1 + random.nextInt(3); hits > 0; hits--) {
                    damaged[random.nextInt(damaged.length)] = symbols[random.nextInt(symbols.length)];
                }
                try {
                    assertThat(Scenario.read(damaged, Overrides.NONE, Datasets.UNOPENED)
                                    .variants())
                            .isNotEmpty();
                } catch (InvalidScenarioException e) {
                    refused++;
                    assertThat(e.problems()).isNotEmpty();
                }
            }
        }
        assertThat(refused).isPositive();
    }
}

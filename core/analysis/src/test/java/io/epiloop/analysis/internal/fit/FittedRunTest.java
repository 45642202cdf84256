package io.epiloop.analysis.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.LocalRun;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.OutputFile;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Runs;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.analysis.Study;
import io.epiloop.analysis.internal.report.RunWarnings;
import io.epiloop.analysis.internal.study.FitSearch;
import io.epiloop.analysis.internal.study.ResumableStudy;
import io.epiloop.analysis.internal.study.StudyStep;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.policy.Policies;
import io.epiloop.protocol.BatchResult;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What runs on top of a fit, under every method. A replicate whose past differs from its filter's fails its run. */
class FittedRunTest {
    private static final String DATA = "day,cases\n2,14\n4,25\n6,33\n8,40\n";
    private static final String SIR = """
            parameters: {beta: {type: uniform, min: 0.2, max: 0.9}, strength: 0.5}
            model:
              compartments: {S: 980, I: 20, R: 0}
              levers: {cut: 0, masks: 0}
              transitions: {infection: S -> I @ beta * (1 - cut) * (1 - masks) * S * I / 1000, recovery: I -> R @ 0.2 * I}
            signals: {reported: {of: count(infection), new: true, noise: 0.1, average: 3}}
            policies:
              - {type: schedule, lever: masks, points: [[3, 0.2]]}
              - {type: on_off, signal: reported, on_above: 1, off_below: 0, lever: cut, high: strength}
            fit:
              data: {path: data.csv}
              draws: 100
              observations: {cases: {of: count(infection), new: true, likelihood: {type: negative_binomial, mean: x + 0.1, size: 10}}}
            outcomes: {cut_before: 'at(cut, 7)', cut_today: 'at(cut, 8)', recovered: final(count(recovery))}
            simulation: {method: binomial, step: 0.5, days: 20, replicates: 150, seed: 1}
            """;

    private static String outcomes(Scenario scenario, int threads, boolean vector) throws Exception {
        try (SpooledResults results = LocalRun.run(
                scenario, Policies.GROUPED, new EngineOptions(vector, true, () -> false), threads, standing -> {})) {
            return Runs.file(results, OutputFile.OUTCOMES)
                    + Runs.file(results, OutputFile.SERIES)
                    + Runs.file(results, OutputFile.FIT);
        }
    }

    private static double mean(Results results, String outcome) {
        return OutcomeTable.of(results).stream()
                .filter(row -> row.outcome().equals(outcome))
                .findFirst()
                .orElseThrow()
                .mean();
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "simulation: {method: exact, step: null}",
                "simulation: {method: exact, step: null, algorithm: sparse}",
                "simulation: {method: leap, step: null}",
                "simulation: {method: leap, step: null, algorithm: sparse}",
                "simulation: {method: ode, step: null}",
                "simulation: {method: euler}",
                "model: {events: [{at: 0, every: 1.25, move: [{from: S, to: R, share: 0.01}]}]}",
                "model: {events: [{when: I > 40, delay: 1, move: [{from: S, to: R, share: 0.1}]}]}",
                "model: {processes: {walk: {type: random_walk, sd: 0.1}}, transitions: {recovery: I -> R @ 0.2 * exp(walk) * I}}",
                "{simulation: {method: euler}, model: {processes: {walk: {type: random_walk, sd: 0.1}}, transitions: {recovery: I -> R @ 0.2 * exp(walk) * I}}}",
                "{parameters: {start: {type: uniform, min: 1, max: 5}}, model: {events: [{at: start, set: {I: I + 5}}]}}"
            })
    void feedbackStartsOnTheLastDayOfTheDataFromThePastThatWasFitted(String patch) throws Exception {
        try (SpooledResults results = Runs.of(Fits.read(SIR, DATA).patched(patch), 2)) {
            assertThat(mean(results, "cut_before")).isZero();
            assertThat(mean(results, "cut_today"))
                    .as("its signal has a history")
                    .isEqualTo(0.5);
            assertThat(Fits.draws(results.conclusion().getFit(), "beta").sd())
                    .as("the prior's is 0.2")
                    .isLessThan(0.1);
        }
    }

    @Test
    void threadsAndTheVectorPathChangeNoByte() throws Exception {
        Scenario scenario = Fits.read(SIR, DATA);

        assertThat(outcomes(scenario, 3, true)).isEqualTo(outcomes(scenario, 1, false));
    }

    @Test
    void aStudyThatIsSavedAfterEveryRoundFindsTheSame() throws Exception {
        Scenario scenario = Fits.read(SIR, DATA);
        ResumableStudy study = ResumableStudy.start(scenario);
        while (study.ask() instanceof StudyStep.Simulate step) {
            Study.Task task = step.round().tasks().get(0);
            Variant made = task.variant().get();
            Variant sent = Variant.read(made.name(), made.json(), made.origin().datasets())
                    .withPoints(FitPointsMessage.read(
                            FitPointsMessage.of(made.origin().points())));
            BatchResult result = BatchResults.simulate(
                    sent, task.span(), Controller.near(Policies.GROUPED), EngineOptions.DEFAULT, false);
            study.tell((id, outcome, count) -> BatchResults.outcome(result, outcome, count));
            study = ResumableStudy.resume(scenario, study.save()).orElseThrow();
        }

        assertThat(((StudyStep.Found) study.ask()).conclusion().getFit()).isEqualTo(Fits.fit(scenario));
    }

    @Test
    void aSearchAndAPrecisionWorkOnTop() throws Exception {
        Scenario scenario = Fits.read(SIR, DATA).patched("""
                solve: {parameter: strength, min: 0, max: 1, outcome: recovered, target: 250}
                simulation: {precision: {outcome: recovered, relative: 0.02}}
                """);
        try (SpooledResults results = Runs.of(scenario, 2)) {
            OutcomeTable.Row row = OutcomeTable.find(OutcomeTable.of(results), "base", "recovered")
                    .orElseThrow();

            assertThat(row.replicates()).isGreaterThan(150);
            assertThat(row.mean())
                    .isCloseTo(
                            250,
                            within(4
                                    * row.sd()
                                    / Math.sqrt(results.conclusion().getFit().getEffectiveDraws())));
            assertThat(RunWarnings.of(results)).anyMatch(warning -> warning.contains("Raise fit.draws"));
        }
    }

    private static double[] outcome(Results results, int variant, String name) {
        return results.outcome(
                variant,
                results.scenario().variants().get(variant).outcomes().names().indexOf(name));
    }

    @Test
    void aVariantKeepsThePosteriorAndThePastWhateverElseItChanges() throws Exception {
        Scenario scenario = Fits.read(SIR, DATA)
                .patched("""
                        parameters: {top: 0.9, beta: {max: top}, lag: 1, price: 1}
                        observables: {leaving: 0.2 * I}
                        model: {transitions: {recovery: I -> R @ leaving}}
                        signals: {reported: {delay: lag}}
                        outcomes: {today: 'at(I, 8)', cost: integral(price * masks)}
                        simulation: {method: ode, step: null}
                        """)
                .withVariants("{base: {}, other: {parameters: {top: 5, lag: 4, price: 2}, observables: {leaving: I}}}");

        try (SpooledResults results = Runs.of(scenario, 2)) {
            assertThat(outcome(results, 1, "beta")).isEqualTo(outcome(results, 0, "beta"));
            assertThat(outcome(results, 1, "today")).containsExactly(outcome(results, 0, "today"), within(1e-6));
            assertThat(outcome(results, 1, "cost")[0])
                    .as("masks of 0.2 from day 3")
                    .isCloseTo(2 * 0.2 * 17, within(1e-9));
        }
    }

    @Test
    void aVariantThatWouldUndoThePastOrThePosteriorIsRefusedAndOneThatComesTooLateIsNoted() {
        Scenario scenario = Fits.read(SIR, DATA)
                .patched(
                        "{parameters: {cover: 0}, model: {events: [{at: 8, move: [{from: S, to: R, share: cover}]}]}}");
        String schedule = "v: {policies: [{type: schedule, lever: masks, points: [%s[15, 0]]}]}";

        assertThatThrownBy(() -> scenario.withVariants(schedule.formatted("")))
                .hasMessageContaining("begin it with [8, 0.2]");
        assertThat(scenario.withVariants(schedule.formatted("[8, 0.2], ")).notes())
                .noneMatch(note -> note.contains("stay as they are"));
        assertThatThrownBy(() -> scenario.withVariants("v: {parameters: {beta: {max: 2}}}"))
                .hasMessageContaining("another distribution");
        assertThat(scenario.withVariants("v: {parameters: {cover: 0.5}}").notes())
                .anyMatch(note -> note.contains("on or before day 8"));
    }

    private static Scenario reusing(String fitFile, String data) {
        return Fits.read(
                SIR.replace("draws: 100", "reuse: {path: fit.json}"), Map.of("data.csv", data, "fit.json", fitFile));
    }

    @Test
    void aReusedFitGivesTheSameBytesUnlessItsModelDataOrPriorsHaveChanged() throws Exception {
        Scenario first = Fits.read(SIR, DATA);
        String saved;
        try (SpooledResults results = Runs.of(first, 2)) {
            saved = Runs.file(results, OutputFile.FIT);
        }
        String policy = "parameters: {strength: 0.9}";

        assertThat(outcomes(reusing(saved, DATA).patched(policy), 2, true))
                .isEqualTo(outcomes(first.patched(policy), 2, true));
        assertThatThrownBy(() -> Fits.fit(reusing(saved, DATA.replace("33", "34"))))
                .hasMessageContaining("another likelihood");
        assertThatThrownBy(() -> Fits.fit(reusing(saved, DATA).patched("parameters: {beta: {max: 2}}")))
                .hasMessageContaining("priors");
        assertThatThrownBy(() -> Fits.fit(reusing(DATA, DATA))).hasMessageContaining("not the fit.json");
    }

    @Test
    void aFileOfTheDrawsReadsBack() throws Exception {
        try (SpooledResults results = Runs.of(Fits.read(SIR, DATA), 2)) {
            Scenario later = Fits.read("""
                    parameters: {beta: {type: file, path: data.csv}}
                    model: {compartments: {X: 1}, transitions: {loss: X -> @ beta * X}}
                    simulation: {days: 1}
                    """, Runs.file(results, OutputFile.POSTERIOR));

            assertThat(Sample.of(Arrays.stream(((Draw.Rows) later.variants()
                                            .get(0)
                                            .draws()
                                            .get(0)
                                            .law())
                                    .values()))
                            .sorted())
                    .isEqualTo(Fits.draws(results.conclusion().getFit(), "beta").sorted());
        }
    }

    @Test
    void aVariantCannotRunWithoutItsFitOrWithACompartmentThatThePastLacks() {
        Scenario scenario = Fits.read(SIR, DATA);

        assertThatThrownBy(() -> Simulator.run(
                        scenario.variants().get(0), 0, 1, Controller.near(Policies.GROUPED), EngineOptions.DEFAULT))
                .hasMessageContaining("has a fit");
        assertThat(FitSearch.obstacle(scenario.withVariants("vaccine: {model: {compartments: {V: 0}}}"))
                        .orElseThrow())
                .contains("variant vaccine", "outside 'variants'");
    }

    @Test
    void aNetworkIsFittedApproximatelyAndItsVariantsShareTheirPast() throws Exception {
        String network = """
                parameters: {chance: %s}
                model:
                  type: network
                  population: 1000
                  graph: {type: regular, degree: 8}
                  contacts_per_day: 5
                  transmission: chance
                  latent: {type: gamma, mean: 2, shape: 2}
                  infectious: {type: gamma, mean: 5, shape: 2}
                  initial_infectious: 20
                  levers: {lockdown: 0}
                outcomes: {today: 'at(infected, 15)', later: final(infected)}
                simulation: {days: 30, replicates: 100, seed: 1}
                """;
        StringBuilder data = new StringBuilder("day,cases\n");
        try (SpooledResults truth = Runs.of(Fits.read(network.formatted(0.1), ""), 2)) {
            int infected = truth.scenario().variants().get(0).series().stream()
                    .map(Variant.Series::name)
                    .toList()
                    .indexOf("infected");
            double[] course = truth.courses(0, infected, new Span(0, 1)).get(0);
            IntStream.of(3, 6, 9, 12, 15)
                    .forEach(day -> data.append(day)
                            .append(',')
                            .append((int) (course[day] - course[day - 3]))
                            .append('\n'));
        }
        Scenario scenario = Fits.read(network.formatted("{type: uniform, min: 0.01, max: 0.3}") + """
                fit:
                  data: {path: data.csv}
                  draws: 100
                  observations: {cases: {of: infected, new: true, likelihood: {type: poisson, mean: x + 0.1}}}
                variants: {open: {}, closed: {policies: [{type: schedule, lever: lockdown, points: [[0, 1]]}], simulation: {seed: 2}}}
                """, data.toString());

        try (SpooledResults results = Runs.of(scenario, 2)) {
            Sample chance = Fits.draws(results.conclusion().getFit(), "chance");
            assertThat(chance.sd()).as("the prior's is 0.084").isLessThan(0.03);
            assertThat(chance.mean()).isCloseTo(0.1, within(4 * chance.sd()));
            assertThat(results.outcome(1, 1))
                    .isEqualTo(results.outcome(0, 1))
                    .as("no contact is left")
                    .isEqualTo(results.outcome(1, 2));
            assertThat(results.outcome(0, 2)).isNotEqualTo(results.outcome(0, 1));
        }
    }
}

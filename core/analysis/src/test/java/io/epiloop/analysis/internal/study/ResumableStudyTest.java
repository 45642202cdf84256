package io.epiloop.analysis.internal.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.Runs;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.SpooledResults;
import io.epiloop.analysis.Study;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.internal.StudyState;
import io.epiloop.scenario.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResumableStudyTest {
    private static final Scenario ARRIVALS = Scenario.read("""
            version: 1
            parameters: {rate: 4, leaving: 0.5}
            model: {compartments: {X: 0}, transitions: {arrival: -> X @ rate, departure: X -> @ leaving * X}}
            outcomes: {x: final(X), top: peak(X), many: x > 8}
            variants: {usual: {}, searched: {parameters: {leaving: 1}}}
            simulation: {days: 2, replicates: 20, seed: 1}
            """);

    /** Every call is made on a study that has just been read from bytes. Only the outcomes of the current round are on offer. */
    private static Conclusion conductFromBytes(Scenario scenario) {
        byte[] saved = ResumableStudy.start(scenario).save();
        while (true) {
            StudyStep step =
                    ResumableStudy.resume(scenario, saved).orElseThrow().ask();
            if (step instanceof StudyStep.Finished finished) {
                return finished.conclusion();
            }
            List<Study.Task> tasks = step instanceof StudyStep.Simulate simulate
                    ? simulate.round().tasks()
                    : List.of();
            ResumableStudy study = ResumableStudy.resume(scenario, saved).orElseThrow();
            study.tell((id, outcome, count) -> simulate(
                    tasks.stream().filter(task -> task.id() == id).findFirst().orElseThrow(), outcome, count));
            saved = study.save();
        }
    }

    private static double[] simulate(Study.Task task, int outcome, int count) {
        return BatchResults.outcome(
                BatchResults.simulate(
                        task.variant().get(),
                        task.isTrial() ? task.span() : new Span(0, count),
                        Controller.near(Policies::decide),
                        EngineOptions.DEFAULT,
                        false),
                outcome,
                count);
    }

    private static void assertSameAsUninterrupted(Scenario scenario) throws Exception {
        try (SpooledResults uninterrupted = Runs.of(scenario, 1)) {
            assertThat(uninterrupted.conclusion()).isNotEqualTo(Conclusion.getDefaultInstance());
            assertThat(conductFromBytes(scenario)).isEqualTo(uninterrupted.conclusion());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "solve: {variant: searched, parameter: rate, min: 1, max: 20, outcome: top, target: 6, replicates: 50}",
                "solve: {variant: searched, parameter: rate, min: 1, max: 20, outcome: x, equals: usual, replicates: 50}",
                "optimise: {variant: searched, parameters: {rate: {min: 1, max: 20}, leaving: {min: 0, max: 2, step: 0.5}}, maximise: top, subject_to: {many: {max: 0.2}}, replicates: 16, generations: 7}",
                "{optimise: {variant: searched, parameters: {rate: {min: 1, max: 20}}, minimise: x, generations: 4}, simulation: {method: ode, replicates: 1}}",
                "optimise: {variant: searched, parameters: {rate: {min: 1, max: 20}}, maximise: x, tail_mean: 0.2, subject_to: {top: {max: [5, 8], quantile: 0.8}}, replicates: 16, generations: 3}",
                "{optimise: {variant: searched, parameters: {rate: {min: 1, max: 20}, leaving: {min: 0.1, max: 2}}, maximise: x, subject_to: {top: {max: [5, 8]}}, method: gradient}, simulation: {method: euler, step: 1, replicates: 1}}",
                "simulation: {precision: {outcome: x, relative: 0.02}}"
            })
    void aStudyThatIsStoredAndReloadedAtEveryRoundComesToTheSameConclusion(String question) throws Exception {
        assertSameAsUninterrupted(ARRIVALS.patched(question));
    }

    @ParameterizedTest
    @ValueSource(strings = {"solve-jump", "peak-between-rows"})
    void warningsSurviveReloading(String name) throws Exception {
        assertSameAsUninterrupted(Runs.ofCase(name));
    }

    @Test
    void aStateOfAnotherVersionOrADamagedOneIsNotResumed() throws Exception {
        StudyState state = StudyState.parseFrom(ResumableStudy.start(ARRIVALS).save());
        byte[] newer =
                state.toBuilder().setVersion(state.getVersion() + 1).build().toByteArray();
        assertThat(ResumableStudy.resume(ARRIVALS, newer)).isEmpty();
        assertThat(ResumableStudy.resume(ARRIVALS, new byte[] {-1})).isEmpty();
    }
}

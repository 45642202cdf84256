package io.epiloop.analysis;

import io.epiloop.analysis.internal.study.ResumableStudy;
import io.epiloop.analysis.internal.study.StudyStep;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Scenario;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs a scenario in this process, from the same pieces that the services use. */
public final class LocalRun {
    /**
     * A run's progress, in replicates. The total is only a forecast during a search, or until a precision is met.
     *
     * @param simulated those that are done, and each one under way by the share of its days that have been simulated
     */
    public record Standing(long done, long total, String stage, double simulated) {
        public Standing(long done, long total, String stage) {
            this(done, total, stage, (double) done);
        }
    }

    private LocalRun() {}

    /** Runs only the scenario's fit, if it has one, and returns it with variants that can be simulated one at a time. */
    public static Scenario fitted(
            Scenario scenario,
            Function<CaseCounts, Decisions> policies,
            EngineOptions options,
            int threads,
            Consumer<Standing> progress)
            throws IOException {
        if (!scenario.hasFit()) {
            return scenario;
        }
        ResumableStudy study = ResumableStudy.start(scenario);
        try (SpooledResults unused = new SpooledResults(scenario, threads);
                LocalLab lab = new LocalLab(unused, Controller.near(policies), options, threads, progress)) {
            while (study.fitted().isEmpty()) {
                lab.run(((StudyStep.Simulate) study.ask()).round());
                study.tell(lab::values);
            }
            return study.fitted().orElseThrow();
        }
    }

    /**
     * Simulates every batch, and returns results that the caller closes.
     *
     * @param policies decides for the policies, such as {@code Policies::decide}; it is called on several threads at once
     * @param options for every batch, except that {@code progress} takes the place of their listener
     * @param progress is called on the caller's thread, after each batch and ten times a second in between
     * @throws SimulationException if a batch fails; the message names the variant
     */
    public static SpooledResults run(
            Scenario scenario,
            Function<CaseCounts, Decisions> policies,
            EngineOptions options,
            int threads,
            Consumer<Standing> progress)
            throws IOException, InterruptedException {
        SpooledResults results = new SpooledResults(scenario, threads);
        try (LocalLab lab = new LocalLab(results, Controller.near(policies), options, threads, progress)) {
            Study.conduct(scenario, lab);
            lab.finish();
            return results;
        } catch (RuntimeException e) {
            results.close();
            if (e.getCause() instanceof InterruptedException interrupted) {
                throw interrupted;
            }
            throw e;
        }
    }
}

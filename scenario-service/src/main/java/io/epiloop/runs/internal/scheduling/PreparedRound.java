package io.epiloop.runs.internal.scheduling;

import io.epiloop.analysis.Study;
import io.epiloop.analysis.internal.study.StudyStep;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.RunNotice;
import io.epiloop.scenario.Variant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@link StudyDriver} has worked out for one round of a run. */
sealed interface PreparedRound {
    /**
     * The round can go ahead. It has tasks to simulate or a notice to send; with neither, the run is complete.
     *
     * @param tasks their variants are already built, so getting one costs nothing
     * @param costs of one replicate of each task
     * @param conclusion what the notice carries
     */
    record Ready(
            List<Study.Task> tasks,
            TaskCosts costs,
            String stage,
            long replicatesLeft,
            RunNotice.@Nullable Kind notice,
            Conclusion conclusion)
            implements PreparedRound {
        /** Builds the step's variants, which may take seconds. */
        static Ready of(StudyStep step) {
            if (step instanceof StudyStep.Simulate simulate) {
                Study.Round round = simulate.round();
                List<Study.Task> tasks =
                        round.tasks().stream().map(Ready::withVariantBuilt).toList();
                return new Ready(
                        tasks,
                        TaskCosts.of(tasks),
                        round.stage(),
                        round.replicatesLeft(),
                        null,
                        Conclusion.getDefaultInstance());
            }
            if (step instanceof StudyStep.Found found) {
                return new Ready(List.of(), TaskCosts.NONE, "", 0, RunNotice.Kind.FOUND, found.conclusion());
            }
            if (step instanceof StudyStep.Settled settled) {
                return new Ready(List.of(), TaskCosts.NONE, "", 0, RunNotice.Kind.SETTLED, settled.conclusion());
            }
            return new Ready(List.of(), TaskCosts.NONE, "", 0, null, Conclusion.getDefaultInstance());
        }

        private static Study.Task withVariantBuilt(Study.Task task) {
            Variant variant = task.variant().get();
            return new Study.Task(task.id(), () -> variant, task.span(), task.watched(), task.isTrial());
        }
    }

    /** The run cannot go on. */
    record Failed(String cause) implements PreparedRound {}

    /** Another release began the run and left no state that this one can read, so the run has to start again. */
    record StateLost() implements PreparedRound {}
}

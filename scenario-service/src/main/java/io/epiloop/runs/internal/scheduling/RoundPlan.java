package io.epiloop.runs.internal.scheduling;

import io.epiloop.analysis.Study;
import io.epiloop.engine.BatchSize;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.RunNotice;
import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One step of a run, cut to suit the workers that there are. */
record RoundPlan(UUID run, StudyDriver.Step step, InFlightLimit window) implements RunStateMachine.Plan {
    /** What a worker reports of a watched batch must fit one record. */
    private static final int MOST_WATCHED_VALUES = 65_536;

    @Override
    public List<RunStateMachine.Task> tasks() {
        return all().stream()
                .map(task -> new RunStateMachine.Task(
                        task.id(),
                        task.span().first(),
                        task.span().first() + task.span().count(),
                        !task.watched().isEmpty()))
                .toList();
    }

    @Override
    public RunNotice.@Nullable Kind notice() {
        return step.notice();
    }

    @Override
    public @Nullable String failure() {
        return step.failure();
    }

    @Override
    public String stage() {
        return step.round() == null ? "" : step.round().stage();
    }

    @Override
    public long replicatesLeft() {
        return step.round() == null ? 0 : step.round().replicatesLeft();
    }

    @Override
    public int batchSize(int task, int pieces) {
        Study.Task chosen = all().get(task);
        return bounded(
                chosen, BatchSize.of(chosen.variant().get(), chosen.span().count(), pieces, window.batchSeconds()));
    }

    @Override
    public int measuredSize(int task) {
        Study.Task chosen = all().get(task);
        int size = window.measuredSize(run, chosen.id());
        return size == 0
                ? 0
                : bounded(chosen, Math.min(size, BatchSize.most(chosen.variant().get())));
    }

    Batch.Builder batch(RunStateMachine.Open open, int restarts) {
        Study.Task task = all().stream()
                .filter(each -> each.id() == open.variant())
                .findFirst()
                .orElseThrow();
        Variant variant = task.variant().get();
        return Batch.newBuilder()
                .setId(BatchId.newBuilder()
                        .setRunId(run.toString())
                        .setVariant(open.variant())
                        .setFirst(open.first())
                        .setCount(open.count())
                        .setRestarts(restarts))
                .setVariantName(task.nameOf(variant))
                .setScenario(variant.json())
                .addAllWatched(task.watched())
                .setIsTrial(task.isTrial());
    }

    private static int bounded(Study.Task task, int size) {
        return task.watched().isEmpty()
                ? size
                : Math.min(
                        size,
                        BatchSize.near(
                                (double) MOST_WATCHED_VALUES / task.watched().size()));
    }

    private List<Study.Task> all() {
        return step.round() == null ? List.of() : step.round().tasks();
    }
}

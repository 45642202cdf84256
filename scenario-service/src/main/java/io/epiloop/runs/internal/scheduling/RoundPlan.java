package io.epiloop.runs.internal.scheduling;

import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.Study;
import io.epiloop.analysis.internal.fit.FitPointsMessage;
import io.epiloop.engine.BatchSize;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.ControllerBinding;
import io.epiloop.protocol.RunNotice;
import io.epiloop.runs.internal.store.OpenBatch;
import io.epiloop.runs.internal.store.RoundId;
import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.FitPoints;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts one round of a run into batches whose size suits the workers. */
record RoundPlan(RoundId id, PreparedRound.Ready round, BatchPace pace) implements RunStateMachine.Plan {
    /** The watched outcomes of a batch must fit one Kafka record. */
    private static final int MOST_WATCHED_VALUES = 65_536;

    /** Its fitted parameters and histories share a record with its scenario. */
    private static final int MOST_BYTES_OF_POINTS = 100_000;

    @Override
    public List<RunStateMachine.ReplicateRange> tasks() {
        return round.tasks().stream()
                .map(task -> new RunStateMachine.ReplicateRange(
                        task.id(),
                        task.span().first(),
                        task.span().end(),
                        !task.watched().isEmpty()))
                .toList();
    }

    @Override
    public RunNotice.@Nullable Kind notice() {
        return round.notice();
    }

    @Override
    public String stage() {
        return round.stage();
    }

    @Override
    public long replicatesLeft() {
        return round.replicatesLeft();
    }

    @Override
    public int forecastBatchSize(int task, int pieces) {
        Study.Task chosen = round.tasks().get(task);
        return fittingOneRecord(
                chosen,
                BatchSize.of(
                        chosen.variant().get(),
                        round.costs().secondsPerReplicate(task),
                        chosen.span().count(),
                        pieces,
                        pace.batchSeconds()));
    }

    @Override
    public int measuredBatchSize(int task) {
        Study.Task chosen = round.tasks().get(task);
        int size = pace.measuredBatchSize(id.run(), chosen.id());
        return size == 0
                ? 0
                : fittingOneRecord(
                        chosen, Math.min(size, BatchSize.most(chosen.variant().get())));
    }

    /** The message for the worker that holds the lease. */
    Batch batch(OpenBatch open, int numerics, List<ControllerBinding> controllers) {
        Study.Task task = round.tasks().stream()
                .filter(each -> each.id() == open.variant())
                .findFirst()
                .orElseThrow();
        Variant variant = task.variant().get();
        FitPoints points = variant.origin().points();
        Batch.Builder batch = Batch.newBuilder();
        if (points != null) {
            batch.setPoints(FitPointsMessage.of(points.slice(open.first(), open.count())));
        }
        return batch.setId(BatchId.newBuilder()
                        .setRunId(id.run().toString())
                        .setVariant(open.variant())
                        .setFirst(open.first())
                        .setCount(open.count())
                        .setRestarts(id.restarts()))
                .setVariantName(task.nameOf(variant))
                .setScenario(variant.json())
                .setNumerics(numerics)
                .addAllWatched(task.watched())
                .setIsTrial(task.isTrial())
                .setWorker(open.worker())
                .setLease(open.lease())
                .setLosses(open.lostWorkers().size())
                .addAllControllers(controllers)
                .build();
    }

    private static int fittingOneRecord(Study.Task task, int size) {
        Variant variant = task.variant().get();
        double most = (double) MOST_WATCHED_VALUES / task.watched().size() / BatchResults.valuesEach(variant);
        FitPoints points = variant.origin().points();
        if (points != null
                && (long) FitPointsMessage.bytesEach(points) * points.points().size() > MOST_BYTES_OF_POINTS) {
            most = Math.min(most, (double) MOST_BYTES_OF_POINTS / FitPointsMessage.bytesEach(points));
        }
        return most >= size ? size : BatchSize.near(most);
    }
}

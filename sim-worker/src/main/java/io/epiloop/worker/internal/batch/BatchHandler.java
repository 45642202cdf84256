package io.epiloop.worker.internal.batch;

import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.support.Deliveries;
import io.epiloop.support.internal.RecordSender;
import io.epiloop.worker.internal.cluster.ClusterView;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.jboss.logging.Logger;

/**
 * Decides what becomes of a batch: it is simulated, skipped because nobody needs it, or reported as refused or failed.
 */
final class BatchHandler {
    /** Simulates a batch and publishes its results, as {@link BatchRunner#run} does. */
    interface Runner {
        double run(Batch batch, BooleanSupplier unwanted);
    }

    private static final Logger LOG = Logger.getLogger(BatchHandler.class);
    private static final int LONGEST_CAUSE = 4000;

    private final RecordSender sender;
    private final ClusterView cluster;
    private final PoisonBatchGuard guard;
    private final Runner runner;
    private final BooleanSupplier stopping;
    private final Set<BatchId> running = ConcurrentHashMap.newKeySet();

    BatchHandler(
            RecordSender sender, ClusterView cluster, PoisonBatchGuard guard, Runner runner, BooleanSupplier stopping) {
        this.sender = sender;
        this.cluster = cluster;
        this.guard = guard;
        this.runner = runner;
        this.stopping = stopping;
    }

    int batchesRunning() {
        return running.size();
    }

    /** Returns when the batch's results, or the report that takes their place, are on a topic. */
    void handle(Batch batch) {
        BatchId id = batch.getId();
        if (id.getRunId().isEmpty() || id.getCount() < 1) {
            throw new IllegalArgumentException("the batch names no run or no replicates");
        }
        if (batch.getNumerics() != Numerics.VERSION) {
            report(
                    id,
                    Progress.newBuilder()
                            .setRefused(failure(
                                    id,
                                    "the run computes with numerics version " + batch.getNumerics()
                                            + ", and the workers with version " + Numerics.VERSION
                                            + "; submit it again")));
        } else if (isDone(batch)) {
            // scenario-service has sent a stored batch again, so it may have missed the report that it was stored.
            report(id, Progress.newBuilder().setStored(id));
        } else if (!cluster.hasEnded(id.getRunId()) && running.add(id)) {
            try {
                simulate(batch);
            } finally {
                running.remove(id);
            }
        }
    }

    private void simulate(Batch batch) {
        BatchId id = batch.getId();
        BooleanSupplier needless = () -> cluster.hasEnded(id.getRunId()) || isDone(batch);
        try {
            guard.attempt(id, () -> runner.run(batch, () -> stopping.getAsBoolean() || needless.getAsBoolean()));
        } catch (SimulationException e) {
            report(
                    id,
                    Progress.newBuilder()
                            .setFailed(failure(
                                    id,
                                    String.valueOf(
                                            e.inVariant(batch.getVariantName()).getMessage()))));
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            if (stopping.getAsBoolean() || Deliveries.isOutage(e)) {
                throw e;
            }
            if (!(e instanceof CancellationException)) {
                LOG.error("A batch failed", e);
                report(
                        id,
                        Progress.newBuilder()
                                .setFailed(failure(
                                        id, "variant " + batch.getVariantName() + ": a worker failed with " + e)));
            }
        }
    }

    /**
     * A batch with watched outcomes is simulated again even if it is stored, because the report of those outcomes may
     * have been lost.
     */
    private boolean isDone(Batch batch) {
        return batch.getWatchedCount() == 0 && cluster.isStored(batch.getId());
    }

    private static Progress.Failed failure(BatchId id, String cause) {
        return Progress.Failed.newBuilder()
                .setBatch(id)
                .setError(cause.substring(0, Math.min(cause.length(), LONGEST_CAUSE)))
                .build();
    }

    private void report(BatchId id, Progress.Builder progress) {
        sender.send(Topic.PROGRESS, id.getRunId(), progress.build()).join();
    }
}

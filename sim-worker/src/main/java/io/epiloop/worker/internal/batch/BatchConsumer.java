package io.epiloop.worker.internal.batch;

import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.support.Deliveries;
import io.epiloop.support.Publisher;
import io.epiloop.worker.internal.cluster.ClusterView;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.jboss.logging.Logger;

/** Decides what becomes of each batch. One counts as read only once its results, or other news of it, are on a topic. */
@Singleton
final class BatchConsumer {
    private static final Logger LOG = Logger.getLogger(BatchConsumer.class);
    private static final int LONGEST_CAUSE = 4000;

    private final Deliveries deliveries;
    private final Publisher publisher;
    private final ClusterView hearsay;
    private final PoisonBatchGuard attempts;
    private final BatchRunner runner;
    private final Set<BatchId> inHand = ConcurrentHashMap.newKeySet();

    BatchConsumer(
            Deliveries deliveries,
            Publisher publisher,
            ClusterView hearsay,
            PoisonBatchGuard attempts,
            BatchRunner runner,
            MeterRegistry meters) {
        this.deliveries = deliveries;
        this.publisher = publisher;
        this.hearsay = hearsay;
        this.attempts = attempts;
        this.runner = runner;
        meters.gauge("epiloop.worker.batches.running", inHand, Set::size);
    }

    @Incoming("worker-batches")
    @Blocking(value = "batches", ordered = false)
    void onBatch(byte[] record) {
        deliveries.deliver(Topic.BATCHES, record, Batch.parser(), this::take);
    }

    private void take(Batch batch) {
        BatchId id = batch.getId();
        if (id.getRunId().isEmpty() || id.getCount() < 1) {
            throw new IllegalArgumentException("the batch names no run or no replicates");
        }
        if (batch.getNumerics() != Numerics.VERSION) {
            tell(
                    id,
                    Progress.newBuilder()
                            .setRefused(failure(
                                    id,
                                    "the run computes with numerics version " + batch.getNumerics()
                                            + ", and the workers with version " + Numerics.VERSION
                                            + "; submit it again")));
        } else if (isDone(batch)) {
            // It was sent again, so scenario-service may have missed that.
            tell(id, Progress.newBuilder().setStored(id));
        } else if (!hearsay.hasEnded(id.getRunId()) && inHand.add(id)) {
            try {
                work(batch);
            } finally {
                inHand.remove(id);
            }
        }
    }

    private void work(Batch batch) {
        BatchId id = batch.getId();
        BooleanSupplier needless = () -> hearsay.hasEnded(id.getRunId()) || isDone(batch);
        try {
            attempts.make(id, () -> runner.run(batch, () -> deliveries.isStopping() || needless.getAsBoolean()));
        } catch (SimulationException e) {
            tell(
                    id,
                    Progress.newBuilder()
                            .setFailed(failure(
                                    id,
                                    String.valueOf(
                                            e.inVariant(batch.getVariantName()).getMessage()))));
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            if (deliveries.isStopping() || Deliveries.isOutage(e)) {
                throw e;
            }
            if (!(e instanceof CancellationException)) {
                LOG.error("A batch failed", e);
                tell(
                        id,
                        Progress.newBuilder()
                                .setFailed(failure(
                                        id, "variant " + batch.getVariantName() + ": a worker failed with " + e)));
            }
        }
    }

    /** Only another simulation brings back watched outcomes that were lost. */
    private boolean isDone(Batch batch) {
        return batch.getWatchedCount() == 0 && hearsay.isStored(batch.getId());
    }

    private static Progress.Failed failure(BatchId id, String cause) {
        return Progress.Failed.newBuilder()
                .setBatch(id)
                .setError(cause.substring(0, Math.min(cause.length(), LONGEST_CAUSE)))
                .build();
    }

    private void tell(BatchId id, Progress.Builder news) {
        publisher.send(Topic.PROGRESS, id.getRunId(), news.build()).join();
    }
}

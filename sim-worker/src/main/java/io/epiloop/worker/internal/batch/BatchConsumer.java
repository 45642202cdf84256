package io.epiloop.worker.internal.batch;

import io.epiloop.protocol.Batch;
import io.epiloop.protocol.Topic;
import io.epiloop.support.Deliveries;
import io.epiloop.support.internal.RecordSender;
import io.epiloop.worker.internal.cluster.ClusterView;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Reads the batches topic. A record counts as read only when {@link BatchHandler} has finished with its batch. */
@Singleton
final class BatchConsumer {
    private final Deliveries deliveries;
    private final BatchHandler handler;

    BatchConsumer(
            Deliveries deliveries,
            RecordSender sender,
            ClusterView cluster,
            BatchRunner runner,
            WorkerConfig config,
            MeterRegistry meters) {
        PoisonBatchGuard guard = new PoisonBatchGuard(sender, cluster, config.threads(), config.maxLostWorkers());
        this.deliveries = deliveries;
        this.handler = new BatchHandler(sender, cluster, guard, runner::run, deliveries::isStopping);
        meters.gauge("epiloop.worker.batches.running", handler, BatchHandler::batchesRunning);
    }

    @Incoming("worker-batches")
    @Blocking(value = "batches", ordered = false)
    void onBatch(byte[] record) {
        deliveries.deliver(Topic.BATCHES, record, Batch.parser(), handler::handle);
    }
}

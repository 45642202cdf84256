package io.epiloop.worker;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.Span;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.Simulator;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.ResultChunk;
import io.epiloop.protocol.Topic;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Variant;
import io.epiloop.support.Deliveries;
import io.epiloop.support.Publisher;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.jboss.logging.Logger;

/** Simulates batches. A batch counts as read only once its results are on their topic. */
@Singleton
final class BatchConsumer {
    private static final Logger LOG = Logger.getLogger(BatchConsumer.class);
    private static final int CHUNK_BYTES = 768 * 1024;

    private final Deliveries deliveries;
    private final Publisher publisher;
    private final Inbox inbox;
    private final ControllerLine controller;
    private final Cores cores;
    private final Datasets datasets;
    private final MeterRegistry meters;
    private final AtomicInteger running = new AtomicInteger();
private final boolean vector;
    private final boolean holds;

    BatchConsumer(
            Deliveries deliveries,
            Publisher publisher,
            Inbox inbox,
            ControllerLine controller,
            Cores cores,
            DatasetClient files,
            MeterRegistry meters,
            @ConfigProperty(name = "epiloop.vector") boolean vector,
            @ConfigProperty(name = "epiloop.holds") boolean holds) {
        this.deliveries = deliveries;
        this.publisher = publisher;
        this.inbox = inbox;
        this.controller = controller;
        this.cores = cores;
        this.datasets = new Datasets(files);
        this.meters = meters; meters.gauge("epiloop.worker.batches.running", running);
        this.vector = vector;
        this.holds = holds;
    }

    @Incoming("worker-batches")
    @Blocking(value = "batches", ordered = false)
    void onBatch(byte[] record) {
        running.incrementAndGet();
try { deliveries.deliver(Topic.BATCHES, record, Batch.parser(), this::work); } finally { running.decrementAndGet(); }
    }

    private void work(Batch batch) {
        BatchId id = batch.getId();
        if (id.getRunId().isEmpty() || id.getCount() < 1) {
            throw new IllegalArgumentException("the batch names no run or no replicates");
        }
        long startedAtMs = System.currentTimeMillis();
        try {
            publish(id, simulate(batch).toByteString(), startedAtMs);
        } catch (SimulationException e) {
            fail(id, String.valueOf(e.inVariant(batch.getVariantName()).getMessage()));
        } catch (RuntimeException | OutOfMemoryError e) {
            if (deliveries.isStopping() || Deliveries.isOutage(e)) {
                throw e;
            }
            if (!inbox.hasEnded(id.getRunId())) {
                LOG.error("A batch failed", e);
                fail(id, "variant " + batch.getVariantName() + ": a worker failed with " + e);
            }
        }
    }

    private BatchResult simulate(Batch batch) {
        BatchId id = batch.getId();
        EngineOptions options =
                new EngineOptions(vector, holds, () -> deliveries.isStopping() || inbox.hasEnded(id.getRunId()));
        options.checkCancelled();
        Variant variant = Variant.read(batch.getVariantName(), batch.getScenario(), datasets);
        BatchResult result = cores.using(() -> BatchResults.simulate(
                variant,
                new Span(id.getFirst(), id.getCount()),
                requests -> cores.lending(() -> controller.decide(requests, options)),
                options));
        meters.counter("epiloop.worker.replicates", "path", Simulator.path(variant, options))
                .increment(id.getCount());
        meters.counter("epiloop.worker.events").increment((double) result.getEvents());
        meters.counter("epiloop.worker.switches").increment((double) result.getSwitches());
return result;
    }

    private void publish(BatchId id, ByteString result, long startedAtMs) {
        int total = result.size() / CHUNK_BYTES + 1;
        CompletableFuture.allOf(IntStream.range(0, total)
                        .mapToObj(i -> ResultChunk.newBuilder()
                                .setBatch(id)
                                .setIndex(i)
                                .setTotal(total)
                                .setStartedAtMs(startedAtMs)
                                .setData(result.substring(
                                        i * CHUNK_BYTES, Math.min(result.size(), (i + 1) * CHUNK_BYTES)))
                                .build())
                        .map(chunk -> publisher.send(Topic.RESULTS, id.getRunId() + "/" + id.getVariant(), chunk))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }

    private void fail(BatchId id, String cause) {
        Progress.Failed failed =
                Progress.Failed.newBuilder().setBatch(id).setError(cause).build();
        publisher
                .send(
                        Topic.PROGRESS,
                        id.getRunId(),
                        Progress.newBuilder().setFailed(failed).build())
                .join();
    }
}

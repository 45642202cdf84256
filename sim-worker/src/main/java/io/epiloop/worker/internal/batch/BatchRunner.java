package io.epiloop.worker.internal.batch;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.internal.fit.FitPointsMessage;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.Watched;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Variant;
import io.epiloop.support.Publisher;
import io.epiloop.worker.internal.cluster.KafkaControllerClient;
import io.epiloop.worker.internal.sharing.CorePool;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;

/** Simulates one batch, and publishes its result and its watched outcomes. */
@Singleton
final class BatchRunner {
    /** How long a batch keeps a core before it has to let one with a better claim have it. */
    private static final Duration TURN = Duration.ofMillis(200);

    private final Publisher publisher;
    private final KafkaControllerClient controller;
    private final CorePool cores;
    private final VariantCache variants;
    private final MeterRegistry meters;
    private final boolean vector;
    private final boolean holds;

    /**
     * The vector path is slow until the JVM has compiled it. Small runs take the plain path until a large run has done
     * that.
     */
    private volatile boolean vectorsAreWarm;

    BatchRunner(
            Publisher publisher,
            KafkaControllerClient controller,
            DatasetClient files,
            MeterRegistry meters,
            WorkerConfig config) {
        this.publisher = publisher;
        this.controller = controller;
        this.cores = new CorePool(config.threads(), TURN, System::nanoTime);
        this.variants = new VariantCache(new Datasets(files));

        this.meters = meters;
        this.vector = config.vector();
        this.holds = config.holds();
    }

    /** Returns the seconds for which the batch had a core. Throws a {@link CancellationException} soon after it has been dropped. */
    double run(HeldBatch held) {
        Batch batch = held.batch;
        long startedAtMs = System.currentTimeMillis();
        BatchId id = batch.getId();
        VariantCache.Entry known = variants.of(batch);
        Variant variant = batch.hasPoints()
                ? known.variant().withPoints(FitPointsMessage.read(batch.getPoints()))
                : known.variant();
        boolean useVectors = vector && (vectorsAreWarm || batch.hasPoints() || known.repaysVectors());
        BatchResult result;
        double seconds;
        try (CorePool.Turn turn = cores.take(held.run(), held.order, held::isDropped)) {
            EngineOptions options = new EngineOptions(useVectors, holds, () -> {
                turn.yieldIfDue();
                return held.isDropped();
            });
            result = BatchResults.simulate(
                    variant,
                    new Span(id.getFirst(), id.getCount()),
                    controller.forBatch(batch, held, turn::lendDuring),
                    Watched.by(held.beginSimulation(turn::busySeconds), options),
                    !batch.getIsTrial());
            seconds = turn.busySeconds();
        }
        String path = known.path(new EngineOptions(useVectors, holds, () -> false));
        if (path.contains("vector")) {
            vectorsAreWarm = true;
        }
        meters.counter("epiloop.worker.replicates", "path", path).increment(id.getCount());
        meters.counter("epiloop.worker.events").increment((double) result.getEvents());
        meters.counter("epiloop.worker.switches").increment((double) result.getSwitches());
        if (batch.getWatchedCount() > 0) {
            reportWatchedOutcomes(batch, result, BatchResults.valuesEach(variant));
        }
        if (!batch.getIsTrial()) {
            ByteString bytes = BatchResults.packed(result).toByteString();
            meters.counter("epiloop.worker.result.bytes").increment(bytes.size());
            publish(id, bytes, startedAtMs);
        }
        return seconds;
    }

    private void reportWatchedOutcomes(Batch batch, BatchResult result, int valuesEach) {
        Progress.Measured.Builder measured = Progress.Measured.newBuilder()
                .setBatch(batch.getId())
                .addAllOutcomes(batch.getWatchedList())
                .setIsTrial(batch.getIsTrial());
        batch.getWatchedList()
                .forEach(outcome -> Arrays.stream(BatchResults.outcome(
                                result, outcome, valuesEach * batch.getId().getCount()))
                        .forEach(measured::addValues));
        publisher
                .send(
                        Topic.PROGRESS,
                        batch.getId().getRunId(),
                        Progress.newBuilder().setMeasured(measured).build())
                .join();
    }

    private void publish(BatchId id, ByteString result, long startedAtMs) {
        CompletableFuture.allOf(ResultChunks.of(id, result, startedAtMs)
                        .map(chunk -> publisher.send(
                                Topic.RESULTS, id.getRunId() + "/" + id.getVariant() + "/" + id.getFirst(), chunk))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }
}

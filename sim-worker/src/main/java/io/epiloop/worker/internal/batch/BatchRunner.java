package io.epiloop.worker.internal.batch;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.Span;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.Watched;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.scenario.Datasets;
import io.epiloop.support.Publisher;
import io.epiloop.worker.internal.cluster.KafkaControllerClient;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Simulates one batch, and publishes its result and its watched outcomes. */
@Singleton
final class BatchRunner {
    /** How long a batch may keep a core while another waits for one. */
    private static final Duration TURN = Duration.ofMillis(500);

    private static final long REPORT_SECONDS = 2;

    private final Publisher publisher;
    private final KafkaControllerClient controller;
    private final CorePool cores;
    private final VariantCache variants;
    private final ProgressReporter progress;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "epiloop-progress");
        thread.setDaemon(true);
        return thread;
    });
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
        this.cores = new CorePool(config.threads(), TURN);
        this.variants = new VariantCache(new Datasets(files));
        this.progress = new ProgressReporter(publisher);
        this.meters = meters;
        this.vector = config.vector();
        this.holds = config.holds();
        var unused = timer.scheduleWithFixedDelay(progress::report, REPORT_SECONDS, REPORT_SECONDS, TimeUnit.SECONDS);
    }

    @PreDestroy
    void stop() {
        timer.shutdown();
    }

    /**
     * Returns the seconds for which the batch had a core. Throws a {@link CancellationException} soon after {@code
     * unwanted} turns true.
     */
    double run(Batch batch, BooleanSupplier unwanted) {
        long startedAtMs = System.currentTimeMillis();
        BatchId id = batch.getId();
        VariantCache.Entry known = variants.of(batch);
        boolean useVectors = vector && (vectorsAreWarm || known.repaysVectors());
        EngineOptions waiting = new EngineOptions(useVectors, holds, unwanted);
        BatchResult result;
        double seconds;
        try (ProgressReporter.Watch watch = progress.watch(id);
                CorePool.Turn turn = cores.take()) {
            EngineOptions computing = new EngineOptions(useVectors, holds, () -> {
                turn.yieldIfDue();
                return unwanted.getAsBoolean();
            });
            result = BatchResults.simulate(
                    known.variant(),
                    new Span(id.getFirst(), id.getCount()),
                    controller.forBatch(id, waiting, turn::lendDuring),
                    Watched.by(watch.listener(), computing),
                    !batch.getIsTrial());
            seconds = turn.busySeconds();
        }
        String path = known.path(waiting);
        if (path.contains("vector")) {
            vectorsAreWarm = true;
        }
        meters.counter("epiloop.worker.replicates", "path", path).increment(id.getCount());
        meters.counter("epiloop.worker.events").increment((double) result.getEvents());
        meters.counter("epiloop.worker.switches").increment((double) result.getSwitches());
        if (batch.getWatchedCount() > 0) {
            reportWatchedOutcomes(batch, result);
        }
        if (!batch.getIsTrial()) {
            ByteString bytes = BatchResults.packed(result).toByteString();
            meters.counter("epiloop.worker.result.bytes").increment(bytes.size());
            publish(id, bytes, startedAtMs);
        }
        return seconds;
    }

    private void reportWatchedOutcomes(Batch batch, BatchResult result) {
        Progress.Measured.Builder measured = Progress.Measured.newBuilder()
                .setBatch(batch.getId())
                .addAllOutcomes(batch.getWatchedList())
                .setIsTrial(batch.getIsTrial());
        batch.getWatchedList()
                .forEach(outcome -> Arrays.stream(BatchResults.outcome(
                                result, outcome, batch.getId().getCount()))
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

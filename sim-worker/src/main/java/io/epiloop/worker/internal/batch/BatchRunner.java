package io.epiloop.worker.internal.batch;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.Span;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.Work;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.ResultChunk;
import io.epiloop.protocol.Topic;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Variant;
import io.epiloop.support.Publisher;
import io.epiloop.worker.internal.cluster.KafkaControllerClient;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Simulates one batch, and puts its result on the topic. */
@Singleton
final class BatchRunner {
    private static final int CHUNK_BYTES = 768 * 1024;

    private final Publisher publisher;
    private final KafkaControllerClient controller;
    private final CorePool cores;
    private final Datasets datasets;
    private final MeterRegistry meters;
    private final boolean vector;
    private final boolean holds;

    /** Until a large run has had the vector code compiled, small ones take the plain path. */
    private volatile boolean vectorsAreWarm;

    BatchRunner(
            Publisher publisher,
            KafkaControllerClient controller,
            CorePool cores,
            DatasetClient files,
            MeterRegistry meters,
            @ConfigProperty(name = "epiloop.vector") boolean vector,
            @ConfigProperty(name = "epiloop.holds") boolean holds) {
        this.publisher = publisher;
        this.controller = controller;
        this.cores = cores;
        this.datasets = new Datasets(files);
        this.meters = meters;
        this.vector = vector;
        this.holds = holds;
    }

    /** Returns the seconds for which it had a core. Throws a {@link CancellationException} soon after the batch has become unwanted. */
    double run(Batch batch, BooleanSupplier unwanted) {
        long startedAtMs = System.currentTimeMillis();
        BatchId id = batch.getId();
        Variant variant = Variant.read(batch.getVariantName(), batch.getScenario(), datasets);
        boolean inLanes = vector
                && (vectorsAreWarm
                        || Work.of(variant).events() * variant.simulation().replicates()
                                > Work.FEWEST_EVENTS_FOR_VECTORS);
        EngineOptions waiting = new EngineOptions(inLanes, holds, unwanted);
        BatchResult result;
        double seconds;
        try (CorePool.Turn turn = cores.take()) {
            EngineOptions computing = new EngineOptions(inLanes, holds, () -> {
                turn.share();
                return unwanted.getAsBoolean();
            });
            result = BatchResults.simulate(
                    variant,
                    new Span(id.getFirst(), id.getCount()),
                    requests -> turn.lending(() -> controller.decide(id, requests, waiting)),
                    computing,
                    !batch.getIsTrial());
            seconds = turn.busySeconds();
        }
        String path = Simulator.path(variant, waiting);
        if (path.contains("vector")) {
            vectorsAreWarm = true;
        }
        meters.counter("epiloop.worker.replicates", "path", path).increment(id.getCount());
        meters.counter("epiloop.worker.events").increment((double) result.getEvents());
        meters.counter("epiloop.worker.switches").increment((double) result.getSwitches());
        if (batch.getWatchedCount() > 0) {
            report(batch, result);
        }
        if (!batch.getIsTrial()) {
            meters.counter("epiloop.worker.result.bytes").increment(result.getSerializedSize());
            publish(id, result.toByteString(), startedAtMs);
        }
        return seconds;
    }

    private void report(Batch batch, BatchResult result) {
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
                        .map(chunk -> publisher.send(
                                Topic.RESULTS, id.getRunId() + "/" + id.getVariant() + "/" + id.getFirst(), chunk))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }
}

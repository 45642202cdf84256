package io.epiloop.results.internal.intake;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.ResultChunk;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.results.internal.store.BatchStore;
import io.epiloop.results.internal.store.ResultRunRepository;
import io.epiloop.support.Deliveries;
import io.epiloop.support.Publisher;
import io.epiloop.support.internal.FailureAdvice;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import java.util.Locale;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/**
 * Reads run notices and result chunks, and reports each notice and batch to scenario-service once it is in the
 * database. If one can never be stored, it reports that the run has failed.
 */
@Singleton
final class ResultConsumer {
    private final Deliveries deliveries;
    private final Publisher publisher;
    private final ResultRunRepository runs;
    private final BatchStore batches;
    private final MeterRegistry meters;

    ResultConsumer(
            Deliveries deliveries,
            Publisher publisher,
            ResultRunRepository runs,
            BatchStore batches,
            MeterRegistry meters) {
        this.deliveries = deliveries;
        this.publisher = publisher;
        this.runs = runs;
        this.batches = batches;
        this.meters = meters;
    }

    @Incoming("results-notices")
    @Blocking
    void onNotice(byte[] record) {
        deliveries.deliver(Topic.RUNS, record, RunNotice.parser(), this::follow, this::failRun);
    }

    @Incoming("results-chunks")
    @Blocking
    void onChunk(byte[] record) {
        deliveries.deliver(
                Topic.RESULTS,
                record,
                ResultChunk.parser(),
                this::store,
                (chunk, failure) -> fail(chunk.getBatch(), "store a result", failure));
    }

    private void follow(RunNotice notice) {
        runs.follow(notice);
        report(
                notice.getRunId(),
                Progress.newBuilder()
                        .setConfirmed(Progress.Confirmed.newBuilder()
                                .setRunId(notice.getRunId())
                                .setKind(notice.getKind())
                                .setRestarts(notice.getRestarts())));
    }

    private void store(ResultChunk chunk) {
        Timer.Sample started = Timer.start();
        BatchStore.Receipt receipt = batches.take(chunk);
        started.stop(meters.timer("epiloop.results.storing"));
        meters.counter("epiloop.results.chunks", "receipt", receipt.name().toLowerCase(Locale.ROOT))
                .increment();
        // A duplicate is reported too, because the batch may have been sent again after the first report was lost.
        if (receipt == BatchStore.Receipt.STORED || receipt == BatchStore.Receipt.DUPLICATE) {
            report(chunk.getBatch().getRunId(), Progress.newBuilder().setStored(chunk.getBatch()));
        }
    }

    /**
     * The other notices are about a run that has ended already. They stay unconfirmed, so that they come again and take
     * effect once the fault is mended.
     */
    private void failRun(RunNotice notice, Throwable failure) {
        BatchId run = BatchId.newBuilder()
                .setRunId(notice.getRunId())
                .setRestarts(notice.getRestarts())
                .build();
        switch (notice.getKind()) {
            case OPENED -> fail(run, "open the run", failure);
            case FOUND, SETTLED -> fail(run, "store the study's conclusion", failure);
            default -> {}
        }
    }

    /** Without this report, scenario-service would send the same work again for ever. */
    private void fail(BatchId batch, String task, Throwable failure) {
        if (!batch.getRunId().isEmpty()) {
            report(
                    batch.getRunId(),
                    Progress.newBuilder()
                            .setFailed(Progress.Failed.newBuilder()
                                    .setBatch(batch)
                                    .setError(FailureAdvice.explain("metrics-service", task, failure))));
        }
    }

    private void report(String runId, Progress.Builder progress) {
        publisher.send(Topic.PROGRESS, runId, progress.build()).join();
    }
}

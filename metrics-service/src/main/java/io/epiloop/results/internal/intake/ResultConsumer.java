package io.epiloop.results.internal.intake;

import io.epiloop.protocol.Progress;
import io.epiloop.protocol.ResultChunk;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.results.internal.store.BatchStore;
import io.epiloop.results.internal.store.ResultRunRepository;
import io.epiloop.support.Deliveries;
import io.epiloop.support.Publisher;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import java.util.Locale;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/**
 * Reads run notices and result chunks, and reports each notice and batch to scenario-service once it is in the
 * database.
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
        deliveries.deliver(Topic.RUNS, record, RunNotice.parser(), notice -> {
            runs.follow(notice);
            report(
                    notice.getRunId(),
                    Progress.newBuilder()
                            .setConfirmed(Progress.Confirmed.newBuilder()
                                    .setRunId(notice.getRunId())
                                    .setKind(notice.getKind())
                                    .setRestarts(notice.getRestarts())));
        });
    }

    @Incoming("results-chunks")
    @Blocking
    void onChunk(byte[] record) {
        deliveries.deliver(Topic.RESULTS, record, ResultChunk.parser(), chunk -> {
            Timer.Sample started = Timer.start();
            BatchStore.Receipt receipt = batches.take(chunk);
            started.stop(meters.timer("epiloop.results.storing"));
            meters.counter("epiloop.results.chunks", "receipt", receipt.name().toLowerCase(Locale.ROOT))
                    .increment();
            // A duplicate is reported too, because the batch may have been sent again after the first report was lost.
            if (receipt == BatchStore.Receipt.STORED || receipt == BatchStore.Receipt.DUPLICATE) {
                report(chunk.getBatch().getRunId(), Progress.newBuilder().setStored(chunk.getBatch()));
            }
        });
    }

    private void report(String runId, Progress.Builder progress) {
        publisher.send(Topic.PROGRESS, runId, progress.build()).join();
    }
}

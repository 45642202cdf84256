package io.epiloop.worker.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ProgressReporterTest {
    private final List<Progress.Advanced> sent = new ArrayList<>();
    private boolean brokerIsDown;
    private final ProgressReporter reporter = new ProgressReporter((topic, key, message) -> {
        if (brokerIsDown) {
            throw new IllegalStateException("no broker");
        }
        sent.add(((Progress) message).getAdvanced());
        return CompletableFuture.completedFuture(null);
    });

    private ProgressReporter.Watch watch(String run, int first) {
        return reporter.watch(
                BatchId.newBuilder().setRunId(run).setFirst(first).setCount(16).build());
    }

    @Test
    void theBatchesOfARunShareOneRecord() {
        List.of(watch("a", 0), watch("a", 16), watch("b", 0))
                .forEach(watch -> watch.listener().advanced(1));
        reporter.report();
        assertThat(sent).extracting(Progress.Advanced::getPartsCount).containsExactlyInAnyOrder(2, 1);
    }

    @Test
    void aBatchThatWaitsOrHasEndedIsNotReported() {
        ProgressReporter.Watch watch = watch("a", 0);
        reporter.report();
        watch.listener().advanced(1);
        reporter.report();
        reporter.report();
        watch.listener().advanced(1);
        watch.close();
        reporter.report();
        assertThat(sent).hasSize(1);
    }

    @Test
    void theNextReportMakesUpForOneThatWasLost() {
        ProgressReporter.Watch watch = watch("a", 0);
        watch.listener().advanced(1);
        brokerIsDown = true;
        reporter.report();
        brokerIsDown = false;
        watch.listener().advanced(0.5);
        reporter.report();
        assertThat(sent).extracting(news -> news.getParts(0).getReplicates()).containsExactly(1.5);
    }
}

package io.epiloop.worker.internal.batch;

import io.epiloop.engine.internal.ProgressListener;
import io.epiloop.engine.internal.ProgressTally;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.support.internal.RecordSender;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jboss.logging.Logger;

/**
 * Tells scenario-service how far this worker's batches have come. A report is one record for each run, however many of its
 * batches are under way. Nobody waits for it, because the next report replaces one that is lost.
 */
final class ProgressReporter {
    /** A batch that is reported on until this is closed. */
    final class Watch implements AutoCloseable {
        private final BatchId batch;
        private final ProgressTally tally = new ProgressTally();
        private double reported;

        private Watch(BatchId batch) {
            this.batch = batch;
        }

        ProgressListener listener() {
            return tally;
        }

        @Override
        public void close() {
            watches.remove(batch, this);
        }
    }

    private static final Logger LOG = Logger.getLogger(ProgressReporter.class);

    private final RecordSender sender;
    private final Map<BatchId, Watch> watches = new ConcurrentHashMap<>();

    ProgressReporter(RecordSender sender) {
        this.sender = sender;
    }

    Watch watch(BatchId batch) {
        Watch watch = new Watch(batch);
        watches.put(batch, watch);
        return watch;
    }

    /** Reports the batches that have advanced since the last call. Only one thread may call it. */
    void report() {
        Map<String, Progress.Advanced.Builder> byRun = new HashMap<>();
        for (Watch watch : watches.values()) {
            double replicates = watch.tally.replicates();
            if (replicates > watch.reported) {
                watch.reported = replicates;
                byRun.computeIfAbsent(watch.batch.getRunId(), run -> Progress.Advanced.newBuilder())
                        .addPartsBuilder()
                        .setBatch(watch.batch)
                        .setReplicates(replicates);
            }
        }
        try {
            byRun.forEach((run, news) -> {
                var unused = sender.send(
                        Topic.PROGRESS,
                        run,
                        Progress.newBuilder().setAdvanced(news).build());
            });
        } catch (RuntimeException e) {
            LOG.debugf("A report of progress was not sent: %s", e);
        }
    }
}

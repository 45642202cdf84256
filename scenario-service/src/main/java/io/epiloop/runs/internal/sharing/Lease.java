package io.epiloop.runs.internal.sharing;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress.Heartbeat.Holding;
import io.epiloop.runs.internal.store.OpenBatch;

/**
 * A batch in a worker's hands.
 *
 * @param report the worker's latest word on it; empty until it has listed the batch
 */
record Lease(RunLoad run, BatchId id, OpenBatch batch, String worker, Holding report, long ageSeconds) {

    /** A batch that waits for a controller uses no core, and so takes no room from others. */
    boolean isWaiting() {
        return report.hasAwaited() || run.isUnanswered;
    }

    /** Whether it was granted within the last second. Its number may then not be in the database yet. */
    boolean isNew() {
        return ageSeconds == 0;
    }

    double shareDone() {
        return report.getReplicates() / batch.count();
    }
}

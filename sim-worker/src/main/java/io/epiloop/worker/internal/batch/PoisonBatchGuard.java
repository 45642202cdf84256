package io.epiloop.worker.internal.batch;

import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.support.internal.RecordSender;
import io.epiloop.worker.internal.cluster.ClusterView;
import java.util.UUID;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.DoubleSupplier;

/**
 * Stops a batch that crashes every worker that takes it. Each attempt is announced before it starts and after it ends,
 * so an attempt that never ended marks a worker that died. After two workers die on a batch, it runs alone, so that
 * other batches are not blamed for the crash.
 */
final class PoisonBatchGuard {
    private static final int LOSSES_BEFORE_ISOLATION = 2;

    private final String worker = UUID.randomUUID().toString();

    /** Ordinary batches share this lock, and a suspected one holds it alone. */
    private final ReadWriteLock isolation = new ReentrantReadWriteLock(true);

    private final RecordSender sender;
    private final ClusterView cluster;
    private final int threads;
    private final int mostLosses;

    PoisonBatchGuard(RecordSender sender, ClusterView cluster, int threads, int mostLosses) {
        this.sender = sender;
        this.cluster = cluster;
        this.threads = threads;
        this.mostLosses = Math.max(LOSSES_BEFORE_ISOLATION + 1, mostLosses);
    }

    /**
     * Runs one attempt at a batch. {@code work} returns the seconds for which it had a core.
     *
     * @throws SimulationException if too many workers have died on the batch; the work is then not run
     */
    void attempt(BatchId batch, DoubleSupplier work) {
        int losses = cluster.workersLostOn(batch);
        if (losses >= mostLosses) {
            throw new SimulationException("replicates from " + batch.getFirst() + ": " + losses
                    + " workers died on this batch (EPILOOP_MAX_LOST_WORKERS); they may need more memory");
        }
        Progress.Attempt attempt = Progress.Attempt.newBuilder()
                .setBatch(batch)
                .setWorker(worker)
                .setThreads(threads)
                .build();
        Lock lock = losses >= LOSSES_BEFORE_ISOLATION ? isolation.writeLock() : isolation.readLock();
        lock.lock();
        try {
            sender.send(
                            Topic.PROGRESS,
                            batch.getRunId(),
                            Progress.newBuilder().setStarted(attempt).build())
                    .join();
            attempt = attempt.toBuilder().setBusySeconds(work.getAsDouble()).build();
        } finally {
            lock.unlock();
            var unused = sender.send(
                    Topic.PROGRESS,
                    batch.getRunId(),
                    Progress.newBuilder().setEnded(attempt).build());
        }
    }
}

package io.epiloop.worker.internal.batch;

import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.support.Publisher;
import io.epiloop.worker.internal.cluster.ClusterView;
import jakarta.inject.Singleton;
import java.util.UUID;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.DoubleSupplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Finds out which batch kills its workers. Each attempt is announced before it starts and after it ends. A batch on which
 * two workers have vanished runs alone from then on, so that those which merely died beside it are cleared.
 */
@Singleton
final class PoisonBatchGuard {
    private static final int LOSSES_OF_A_SUSPECT = 2;

    private final String worker = UUID.randomUUID().toString();
    private final ReadWriteLock company = new ReentrantReadWriteLock(true);
    private final Publisher publisher;
    private final ClusterView hearsay;
    private final int threads;
    private final int mostLosses;

    PoisonBatchGuard(
            Publisher publisher,
            ClusterView hearsay,
            CorePool cores,
            @ConfigProperty(name = "epiloop.max-lost-workers") int mostLosses) {
        this.publisher = publisher;
        this.hearsay = hearsay;
        this.threads = cores.threads();
        this.mostLosses = Math.max(LOSSES_OF_A_SUSPECT + 1, mostLosses);
    }

    /** The work returns its seconds on a core. Throws a {@link SimulationException} in place of one attempt too many. */
    void make(BatchId batch, DoubleSupplier work) {
        int losses = hearsay.workersLostOn(batch);
        if (losses >= mostLosses) {
            throw new SimulationException("replicates from " + batch.getFirst() + ": " + losses
                    + " workers died on this batch (EPILOOP_MAX_LOST_WORKERS); they may need more memory");
        }
        Progress.Attempt attempt = Progress.Attempt.newBuilder()
                .setBatch(batch)
                .setWorker(worker)
                .setThreads(threads)
                .build();
        Lock lock = losses >= LOSSES_OF_A_SUSPECT ? company.writeLock() : company.readLock();
        lock.lock();
        try {
            publisher
                    .send(
                            Topic.PROGRESS,
                            batch.getRunId(),
                            Progress.newBuilder().setStarted(attempt).build())
                    .join();
            attempt = attempt.toBuilder().setBusySeconds(work.getAsDouble()).build();
        } finally {
            lock.unlock();
            var unused = publisher.send(
                    Topic.PROGRESS,
                    batch.getRunId(),
                    Progress.newBuilder().setEnded(attempt).build());
        }
    }
}

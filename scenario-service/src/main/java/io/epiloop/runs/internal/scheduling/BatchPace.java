package io.epiloop.runs.internal.scheduling;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.epiloop.engine.BatchSize;
import io.epiloop.protocol.BatchId;
import jakarta.inject.Singleton;
import java.util.UUID;

/** Says how long a batch should take on the cluster as it stands, and how many replicates that is. */
@Singleton
final class BatchPace {
    private static final int BATCHES_PER_THREAD = 3;
    private static final int MOST_VARIANTS = 12_288;
    private static final double SHORTEST_BATCH_SECONDS = 3;
    private static final double BATCHES_A_SECOND = 4;

    private final Cache<String, Double> secondsPerReplicate =
            Caffeine.newBuilder().maximumSize(MOST_VARIANTS).build();
    private volatile int workerThreads;

    void setWorkerThreads(int threads) {
        workerThreads = threads;
    }

    void timed(BatchId batch, double busySeconds) {
        secondsPerReplicate.put(batch.getRunId() + "/" + batch.getVariant(), busySeconds / batch.getCount());
    }

    /** How long a batch should take. It grows with the cluster, so that at most about {@link #BATCHES_A_SECOND} end each second. */
    double batchSeconds() {
        return Math.max(SHORTEST_BATCH_SECONDS, threads() / BATCHES_A_SECOND);
    }

    /** The replicates that take {@link #batchSeconds} at the variant's latest pace; 0 until one of its batches has ended. */
    int measuredBatchSize(UUID run, int variant) {
        Double seconds = secondsPerReplicate.getIfPresent(run + "/" + variant);
        return seconds == null ? 0 : BatchSize.near(batchSeconds() / seconds);
    }

    /** Into how many batches a short run is cut. It is at least one for each thread, because its rivals may end at any moment. */
    int window(int rivals) {
        return (BATCHES_PER_THREAD * threads() - 1) / Math.min(rivals, BATCHES_PER_THREAD) + 1;
    }

    /** While there is no worker, this assumes one with as many threads as this machine. */
    private int threads() {
        int known = workerThreads;
        return known > 0 ? known : Runtime.getRuntime().availableProcessors();
    }
}

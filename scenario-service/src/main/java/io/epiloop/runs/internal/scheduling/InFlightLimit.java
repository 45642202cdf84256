package io.epiloop.runs.internal.scheduling;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.epiloop.engine.BatchSize;
import io.epiloop.protocol.BatchId;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.UUID;

/**
 * Limits the batches in flight to 3 for each thread of the workers heard from lately. That keeps the threads busy. A worker can hold
 * 6 batches for each thread, so a second run finds room at once.
 */
@Singleton
final class InFlightLimit {
    private static final int PER_THREAD = 3;
    private static final int MOST_IN_FLIGHT = 12_288;
    private static final double SHORTEST_BATCH_SECONDS = 3;
    private static final double BATCHES_A_SECOND = 4;

    private final Cache<String, Double> secondsPerReplicate =
            Caffeine.newBuilder().maximumSize(MOST_IN_FLIGHT).build();

    private final Cache<String, Integer> threadsByWorker = Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofMinutes(1))
            .maximumSize(MOST_IN_FLIGHT)
            .build();

    void heardFrom(String worker, int threads) {
        threadsByWorker.put(worker, Math.max(1, Math.min(MOST_IN_FLIGHT, threads)));
        // A busy worker reports only between batches, so the longer those take, the longer it is remembered.
        threadsByWorker
                .policy()
                .expireAfterWrite()
                .ifPresent(expiry -> expiry.setExpiresAfter(Duration.ofSeconds(60 + 2 * (long) batchSeconds())));
    }

    void timed(BatchId batch, double busySeconds) {
        if (busySeconds > 0) {
            secondsPerReplicate.put(batch.getRunId() + "/" + batch.getVariant(), busySeconds / batch.getCount());
        }
    }

    /** How long a batch should take. It grows with the cluster, so that at most about 4 batches end each second. */
    double batchSeconds() {
        return Math.max(SHORTEST_BATCH_SECONDS, (double) total() / PER_THREAD / BATCHES_A_SECOND);
    }

    /** The replicates that take {@link #batchSeconds} at the variant's latest pace; 0 until one of its batches has ended. */
    int measuredBatchSize(UUID run, int variant) {
        Double seconds = secondsPerReplicate.getIfPresent(run + "/" + variant);
        return seconds == null ? 0 : BatchSize.near(batchSeconds() / seconds);
    }

    /**
     * A run may have 3 batches in flight for each worker thread: 1.5 if two runs are active, and 1 if more are. It is never less,
     * because the other runs may all be waiting for a controller.
     */
    int perRun(int activeRuns) {
        return (total() - 1) / Math.min(activeRuns, PER_THREAD) + 1;
    }

    /** Until a worker is heard from, this assumes one worker with as many threads as this machine. */
    private int total() {
        int known = threadsByWorker.asMap().values().stream()
                .mapToInt(count -> count)
                .sum();
        return Math.min(
                MOST_IN_FLIGHT,
                PER_THREAD * (known > 0 ? known : Runtime.getRuntime().availableProcessors()));
    }
}

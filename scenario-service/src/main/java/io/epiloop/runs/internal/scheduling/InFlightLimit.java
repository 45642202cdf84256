package io.epiloop.runs.internal.scheduling;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.epiloop.engine.BatchSize;
import io.epiloop.protocol.BatchId;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.UUID;

/**
 * How many batches may be in flight: three for each thread of the workers heard from lately. That keeps the threads busy, and
 * leaves half of what a worker can hold open for another run to start at once.
 */
@Singleton
final class InFlightLimit {
    private static final int PER_THREAD = 3;
    private static final int WIDEST = 12_288;
    private static final double SHORTEST_SECONDS = 3;
    private static final double BATCHES_A_SECOND = 4;

    private final Cache<String, Double> secondsPerReplicate =
            Caffeine.newBuilder().maximumSize(WIDEST).build();

    private final Cache<String, Integer> threads = Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofMinutes(1))
            .maximumSize(WIDEST)
            .build();

    void heardFrom(String worker, int itsThreads) {
        threads.put(worker, Math.max(1, Math.min(WIDEST, itsThreads)));
        // A busy worker speaks only between batches.
        threads.policy()
                .expireAfterWrite()
                .ifPresent(expiry -> expiry.setExpiresAfter(Duration.ofSeconds(60 + 2 * (long) batchSeconds())));
    }

    void timed(BatchId batch, double busySeconds) {
        if (busySeconds > 0) {
            secondsPerReplicate.put(batch.getRunId() + "/" + batch.getVariant(), busySeconds / batch.getCount());
        }
    }

    /** Batches lengthen with the cluster, so that a run finishes about four a second however many workers it has. */
    double batchSeconds() {
        return Math.max(SHORTEST_SECONDS, (double) size() / PER_THREAD / BATCHES_A_SECOND);
    }

    /** 0 until a batch of the variant has ended. */
    int measuredSize(UUID run, int variant) {
        Double seconds = secondsPerReplicate.getIfPresent(run + "/" + variant);
        return seconds == null ? 0 : BatchSize.near(batchSeconds() / seconds);
    }

    /** One run's part. It never falls below a batch a thread, because the other runs may be waiting for a controller. */
    int share(int runs) {
        return (size() - 1) / Math.min(runs, PER_THREAD) + 1;
    }

    /** Until a worker is heard from, one is taken to be like this machine. */
    private int size() {
        int known = threads.asMap().values().stream().mapToInt(count -> count).sum();
        return Math.min(
                WIDEST, PER_THREAD * (known > 0 ? known : Runtime.getRuntime().availableProcessors()));
    }
}

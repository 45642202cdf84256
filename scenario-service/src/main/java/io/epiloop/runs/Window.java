package io.epiloop.runs;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.inject.Singleton;
import java.time.Duration;

/**
 * How many batches a run may have in flight: three for each thread of the workers heard from lately. That keeps the threads
 * busy, and leaves half of what a worker can hold open for another run to start at once.
 */
@Singleton
final class Window {
    private static final int PER_THREAD = 3;
    private static final int WIDEST = 3072;

    private final Cache<String, Integer> threads = Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofMinutes(1))
            .maximumSize(WIDEST)
            .build();

    void heardFrom(String worker, int itsThreads) {
        threads.put(worker, Math.max(1, Math.min(WIDEST, itsThreads)));
    }

    /** Until a worker is heard from, one is taken to be like this machine. */
    int size() {
        int known = threads.asMap().values().stream().mapToInt(count -> count).sum();
        return Math.min(
                WIDEST, PER_THREAD * (known > 0 ? known : Runtime.getRuntime().availableProcessors()));
    }
}

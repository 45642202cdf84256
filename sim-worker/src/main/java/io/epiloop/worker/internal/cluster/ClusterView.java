package io.epiloop.worker.internal.cluster;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.RunNotice;
import jakarta.inject.Singleton;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What a worker knows of all runs and batches, from recent notices and progress reports. It is a bounded cache:
 * forgetting an entry may repeat some work, and changes no result.
 */
@Singleton
public final class ClusterView {
    private static final int MOST_KEPT = 20_000;

    private final Cache<String, Boolean> endedRuns =
            Caffeine.newBuilder().maximumSize(MOST_KEPT).build();
    private final Cache<BatchId, Boolean> stored =
            Caffeine.newBuilder().maximumSize(MOST_KEPT).build();

    /** For each batch, the workers that announced the start of an attempt and have not announced its end. */
    private final Cache<BatchId, Set<String>> unfinishedAttempts =
            Caffeine.newBuilder().maximumSize(MOST_KEPT).build();

    void update(RunNotice notice) {
        if (EnumSet.of(RunNotice.Kind.FAILED, RunNotice.Kind.CANCELLED, RunNotice.Kind.DELETED)
                .contains(notice.getKind())) {
            endedRuns.put(notice.getRunId(), true);
        }
    }

    void update(Progress progress) {
        if (progress.hasStored()) {
            stored.put(progress.getStored(), true);
            unfinishedAttempts.invalidate(progress.getStored());
        } else if (progress.hasStarted()) {
            workers(progress.getStarted().getBatch()).add(progress.getStarted().getWorker());
        } else if (progress.hasEnded()
                && unfinishedAttempts.getIfPresent(progress.getEnded().getBatch()) != null) {
            workers(progress.getEnded().getBatch()).remove(progress.getEnded().getWorker());
        }
    }

    private Set<String> workers(BatchId batch) {
        return Objects.requireNonNull(unfinishedAttempts.get(batch, key -> ConcurrentHashMap.newKeySet()));
    }

    /** Whether the run has failed, or was cancelled or deleted. */
    public boolean hasEnded(String runId) {
        return endedRuns.getIfPresent(runId) != null;
    }

    public boolean isStored(BatchId batch) {
        return stored.getIfPresent(batch) != null;
    }

    public int workersLostOn(BatchId batch) {
        return Objects.requireNonNullElse(unfinishedAttempts.getIfPresent(batch), Set.of())
                .size();
    }
}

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

/** What the notices and the progress topic have lately said about runs and batches. Forgetting any of it only costs work. */
@Singleton
public final class ClusterView {
    private static final int MOST_KEPT = 20_000;

    private final Cache<String, Boolean> endedRuns =
            Caffeine.newBuilder().maximumSize(MOST_KEPT).build();
    private final Cache<BatchId, Boolean> stored =
            Caffeine.newBuilder().maximumSize(MOST_KEPT).build();

    /** The workers that began a batch and never said that they had left it. */
    private final Cache<BatchId, Set<String>> vanished =
            Caffeine.newBuilder().maximumSize(MOST_KEPT).build();

    void hear(RunNotice notice) {
        if (EnumSet.of(RunNotice.Kind.FAILED, RunNotice.Kind.CANCELLED, RunNotice.Kind.DELETED)
                .contains(notice.getKind())) {
            endedRuns.put(notice.getRunId(), true);
        }
    }

    void hear(Progress news) {
        if (news.hasStored()) {
            stored.put(news.getStored(), true);
            vanished.invalidate(news.getStored());
        } else if (news.hasStarted()) {
            workers(news.getStarted().getBatch()).add(news.getStarted().getWorker());
        } else if (news.hasEnded() && vanished.getIfPresent(news.getEnded().getBatch()) != null) {
            workers(news.getEnded().getBatch()).remove(news.getEnded().getWorker());
        }
    }

    private Set<String> workers(BatchId batch) {
        return Objects.requireNonNull(vanished.get(batch, key -> ConcurrentHashMap.newKeySet()));
    }

    public boolean hasEnded(String runId) {
        return endedRuns.getIfPresent(runId) != null;
    }

    public boolean isStored(BatchId batch) {
        return stored.getIfPresent(batch) != null;
    }

    public int workersLostOn(BatchId batch) {
        return Objects.requireNonNullElse(vanished.getIfPresent(batch), Set.of())
                .size();
    }
}

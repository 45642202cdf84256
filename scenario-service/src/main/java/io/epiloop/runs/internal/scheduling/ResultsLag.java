package io.epiloop.runs.internal.scheduling;

import io.epiloop.runs.internal.sharing.Wait;
import io.epiloop.runs.internal.store.ActiveRun;
import io.epiloop.runs.internal.store.OpenBatch;
import io.epiloop.runs.internal.store.OpenBatch.Phase;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/**
 * How far metrics-service is behind, from what it has yet to confirm. Kafka's own figures cannot tell, because a consumer that is
 * paused reports no lag.
 */
final class ResultsLag {
    /** A shorter delay is no news to the user. */
    private static final long NOTICEABLE_MS = 5000;

    private Map<UUID, Long> noticeSinceMs = Map.of();
    private Map<UUID, Long> resultSinceMs = Map.of();
    private long nowMs;

    void update(List<ActiveRun> runs, long nowMs) {
        this.nowMs = nowMs;
        Map<UUID, Long> notices = new HashMap<>();
        Map<UUID, Long> results = new HashMap<>();
        for (ActiveRun run : runs) {
            if (run.hasNotice()) {
                notices.put(run.id(), noticeSinceMs.getOrDefault(run.id(), nowMs));
            }
            run.batches().stream()
                    .filter(batch -> batch.phase() == Phase.DELIVERED)
                    .mapToLong(OpenBatch::deliveredAtMs)
                    .min()
                    .ifPresent(oldest -> results.put(run.id(), oldest));
        }
        noticeSinceMs = notices;
        resultSinceMs = results;
    }

    Optional<Wait> waitOf(ActiveRun run) {
        long sinceMs =
                Math.min(noticeSinceMs.getOrDefault(run.id(), nowMs), resultSinceMs.getOrDefault(run.id(), nowMs));
        return nowMs - sinceMs >= NOTICEABLE_MS && run.batches().stream().noneMatch(OpenBatch::isLeased)
                ? Optional.of(new Wait(Wait.Reason.METRICS_SERVICE, "metrics-service"))
                : Optional.empty();
    }

    double noticeSeconds() {
        return oldestSeconds(noticeSinceMs);
    }

    double resultSeconds() {
        return oldestSeconds(resultSinceMs);
    }

    private double oldestSeconds(Map<UUID, Long> sinceMs) {
        return (double) (nowMs - sinceMs.values().stream().reduce(nowMs, Math::min)) / 1000;
    }
}

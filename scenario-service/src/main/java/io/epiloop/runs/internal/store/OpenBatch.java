package io.epiloop.runs.internal.store;

import java.util.List;
import java.util.stream.Stream;

/**
 * A batch that has been cut and is not yet stored.
 *
 * @param unmeasured whether the study still lacks its watched outcomes
 * @param lease the number of its latest lease; 0 before the first
 * @param worker who got that lease
 * @param lostWorkers those that died during an attempt at it
 * @param deliveredAtMs when its results were reported to be on their topic
 */
public record OpenBatch(
        int variant,
        int first,
        int count,
        boolean unmeasured,
        Phase phase,
        int lease,
        String worker,
        List<String> lostWorkers,
        long deliveredAtMs) {

    public enum Phase {
        /** It waits for a worker. */
        READY,
        /** It is leased, and the worker has not begun it. */
        SENT,
        /** The worker has begun it, so that worker's death counts against it. */
        STARTED,
        /** Its results are on their way to metrics-service. */
        DELIVERED
    }

    public static OpenBatch ready(int variant, int first, int count, boolean watched) {
        return new OpenBatch(variant, first, count, watched, Phase.READY, 0, "", List.of(), 0);
    }

    public boolean isLeased() {
        return phase == Phase.SENT || phase == Phase.STARTED;
    }

    /** Whether its results must have vanished. The wait doubles with each lease, because metrics-service may only be slow. */
    public boolean isOverdue(long resendMs, long nowMs) {
        return phase == Phase.DELIVERED && nowMs - deliveredAtMs >= resendMs << Math.max(0, Math.min(lease - 1, 6));
    }

    OpenBatch in(Phase next) {
        return new OpenBatch(variant, first, count, unmeasured, next, lease, worker, lostWorkers, deliveredAtMs);
    }

    OpenBatch leasedTo(String holder) {
        return new OpenBatch(variant, first, count, unmeasured, Phase.SENT, lease + 1, holder, lostWorkers, 0);
    }

    OpenBatch delivered(long nowMs) {
        return new OpenBatch(variant, first, count, unmeasured, Phase.DELIVERED, lease, worker, lostWorkers, nowMs);
    }

    OpenBatch measured() {
        return new OpenBatch(variant, first, count, false, phase, lease, worker, lostWorkers, deliveredAtMs);
    }

    /** Its worker has died. That counts as a loss only if the worker had begun the batch. */
    OpenBatch orphaned() {
        return withLostWorkers(
                        phase == Phase.STARTED
                                ? Stream.concat(lostWorkers.stream(), Stream.of(worker))
                                : lostWorkers.stream())
                .in(Phase.READY);
    }

    OpenBatch withoutLoss(String survivor) {
        return withLostWorkers(lostWorkers.stream().filter(lost -> !lost.equals(survivor)));
    }

    private OpenBatch withLostWorkers(Stream<String> lost) {
        return new OpenBatch(
                variant,
                first,
                count,
                unmeasured,
                phase,
                lease,
                worker,
                lost.distinct().toList(),
                deliveredAtMs);
    }
}

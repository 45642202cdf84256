package io.epiloop.runs.internal.sharing;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress.Heartbeat.Holding;
import io.epiloop.runs.internal.store.ActiveRun;
import io.epiloop.runs.internal.store.OpenBatch;
import io.epiloop.runs.internal.store.OpenBatch.Phase;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds the leases in the database against the workers' heartbeats. A lease lasts for as long as its worker lists it, however long the
 * batch computes or waits.
 */
final class LeaseKeeper {
    /** A worker that still lists a revoked batch after so many seconds is told again. */
    private static final int SECONDS_TO_REVOKE = 5;

    private record Term(int lease, long grantedAt, long renewedAt) {}

    private final WorkerPool pool;
    private Map<BatchId, Term> terms = new HashMap<>();

    LeaseKeeper(WorkerPool pool) {
        this.pool = pool;
    }

    /** Ends the leases that have lapsed, and enters all batches into the allocation as they then stand. */
    void review(List<ActiveRun> runs, Allocation allocation) {
        Map<BatchId, Term> renewed = new HashMap<>();
        for (ActiveRun run : runs) {
            RunLoad load = allocation.add(run);
            Set<String> answered = new HashSet<>();
            for (OpenBatch batch : run.batches()) {
                BatchId id = run.idOf(batch);
                batch.lostWorkers().stream()
                        .filter(lost -> pool.get(lost) != null)
                        .forEach(lost -> allocation.changes.add(new LeaseChange.Survived(id, lost)));
                if (batch.phase() == Phase.DELIVERED) {
                    load.delivered++;
                } else if (batch.phase() == Phase.READY) {
                    load.ready.put(id, batch);
                } else {
                    Holding holding = holding(batch, id);
                    Term term = term(id, batch, holding != null);
                    LeaseChange lapse = lapse(id, batch, term);
                    if (lapse != null) {
                        // The batch is leased again in the next pass, which sees its losses.
                        allocation.changes.add(lapse);
                        continue;
                    }
                    renewed.put(id, term);
                    allocation.enter(new Lease(
                            load,
                            id,
                            batch,
                            batch.worker(),
                            holding == null ? Holding.getDefaultInstance() : holding,
                            pool.now() - term.grantedAt()));
                    if (holding != null) {
                        noteNews(run, batch, holding, answered, allocation.changes);
                    }
                }
            }
        }
        terms = renewed;
        settleStrayBatches(allocation);
    }

    private @Nullable Holding holding(OpenBatch batch, BatchId id) {
        Worker worker = pool.get(batch.worker());
        Holding holding = worker == null ? null : worker.holdings.get(id);
        return holding != null && holding.getLease() == batch.lease() ? holding : null;
    }

    private Term term(BatchId id, OpenBatch batch, boolean isListed) {
        Term known = terms.get(id);
        if (known == null || known.lease() != batch.lease()) {
            return new Term(batch.lease(), pool.now(), pool.now());
        }
        return isListed ? new Term(known.lease(), known.grantedAt(), pool.now()) : known;
    }

    /** A live worker that does not list a batch has not received it. Each lease allows more time, because the link may be slow. */
    private @Nullable LeaseChange lapse(BatchId id, OpenBatch batch, Term term) {
        if (pool.isDead(batch.worker())) {
            return new LeaseChange.Expire(id, batch.lease());
        }
        Worker worker = pool.get(batch.worker());
        long allowed = (long) pool.leaseSeconds * Math.min(batch.lease(), 6);
        return worker != null && (worker.hasLeft() || worker.heardAt() - term.renewedAt() > allowed)
                ? new LeaseChange.Release(id, batch.lease())
                : null;
    }

    private static void noteNews(
            ActiveRun run, OpenBatch batch, Holding holding, Set<String> answered, List<LeaseChange> changes) {
        if (holding.getStarted() && batch.phase() == Phase.SENT) {
            changes.add(new LeaseChange.Started(holding.getBatch(), batch.lease()));
        }
        for (ActiveRun.Controller controller : run.controllers()) {
            if (!controller.answered()
                    && holding.getAnsweredByList().contains(controller.name())
                    && answered.add(controller.name())) {
                changes.add(new LeaseChange.Answered(holding.getBatch(), controller.name()));
            }
        }
    }

    /** A worker that was cut off for a while keeps the batches that nobody else has taken, and drops the rest. */
    private void settleStrayBatches(Allocation allocation) {
        for (Worker worker : pool.all()) {
            for (Holding holding : worker.holdings.values()) {
                BatchId id = holding.getBatch();
                if (worker.hasLeft() || allocation.isLeasedTo(id, worker.id)) {
                    continue;
                }
                Long revokedAt = worker.revokedAt.get(id);
                if (revokedAt == null && allocation.grantIfReady(id, worker.id)) {
                    continue;
                }
                if (revokedAt == null || pool.now() - revokedAt >= SECONDS_TO_REVOKE) {
                    allocation.revoke(id, holding.getLease(), worker);
                }
            }
        }
    }
}

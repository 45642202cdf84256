package io.epiloop.runs.internal.sharing;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress.Heartbeat.Holding;
import io.epiloop.runs.internal.store.ActiveRun;
import io.epiloop.runs.internal.store.OpenBatch;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Which worker holds which batch during one pass of the {@link Scheduler}, and the changes that the pass has made to that. */
final class Allocation {
    final List<LeaseChange> changes = new ArrayList<>();

    private final WorkerPool pool;
    private final Map<String, RunLoad> runs = new LinkedHashMap<>();
    private final Map<String, WorkerLoad> workers = new LinkedHashMap<>();

    Allocation(WorkerPool pool) {
        this.pool = pool;
        pool.available().forEach(worker -> workers.put(worker.id, new WorkerLoad(worker)));
    }

    /** Oldest first. */
    Collection<RunLoad> runs() {
        return runs.values();
    }

    /** Those that may be given a batch. */
    Collection<WorkerLoad> workers() {
        return workers.values();
    }

    RunLoad add(ActiveRun run) {
        RunLoad load = new RunLoad(run, runs.size());
        runs.put(load.id, load);
        return load;
    }

    void enter(Lease lease) {
        (lease.isWaiting() ? lease.run().waiting : lease.run().computing).put(lease.id(), lease);
        WorkerLoad holder = workers.get(lease.worker());
        if (holder != null) {
            holder.add(lease);
        }
    }

    boolean isLeasedTo(BatchId batch, String worker) {
        RunLoad run = runs.get(batch.getRunId());
        Lease lease = run == null ? null : run.computing.getOrDefault(batch, run.waiting.get(batch));
        return lease != null && lease.worker().equals(worker);
    }

    boolean grantIfReady(BatchId batch, String worker) {
        RunLoad run = runs.get(batch.getRunId());
        WorkerLoad taker = workers.get(worker);
        OpenBatch ready = run == null || taker == null || !taker.admits(run) ? null : run.ready.remove(batch);
        if (ready != null && run != null && taker != null) {
            grant(run, batch, ready, taker);
        }
        return ready != null;
    }

    /** The run must have a batch that is ready. */
    void grantNext(RunLoad run, WorkerLoad taker) {
        Map.Entry<BatchId, OpenBatch> next = run.ready.entrySet().iterator().next();
        grant(run, next.getKey(), next.getValue(), taker);
        run.ready.remove(next.getKey());
    }

    private void grant(RunLoad run, BatchId id, OpenBatch batch, WorkerLoad taker) {
        changes.add(new LeaseChange.Grant(id, batch.lease(), taker.worker.id, taker.worker.partition()));
        enter(new Lease(run, id, batch, taker.worker.id, Holding.getDefaultInstance(), 0));
    }

    /** Takes a computing batch from its worker. What the worker has simulated of it is lost. */
    void takeBack(Lease lease, WorkerLoad holder) {
        holder.remove(lease);
        lease.run().computing.remove(lease.id());
        changes.add(new LeaseChange.Release(lease.id(), lease.batch().lease()));
        revoke(lease.id(), lease.batch().lease(), holder.worker);
    }

    void move(Lease lease, WorkerLoad from, WorkerLoad to) {
        takeBack(lease, from);
        grant(lease.run(), lease.id(), lease.batch(), to);
    }

    void revoke(BatchId batch, int lease, Worker holder) {
        holder.revokedAt.put(batch, pool.now());
        changes.add(new LeaseChange.Revoke(batch, lease, holder.id, holder.partition()));
    }
}

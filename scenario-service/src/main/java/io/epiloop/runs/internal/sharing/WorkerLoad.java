package io.epiloop.runs.internal.sharing;

import io.epiloop.protocol.BatchId;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** A worker's batches during one pass of the {@link Scheduler}. */
final class WorkerLoad {
    final Worker worker;
    final Map<BatchId, Lease> computing = new LinkedHashMap<>();

    private final Map<RunLoad, Integer> batchesByRun = new HashMap<>();
    private int suspectedBatches;
    private int waiting;

    WorkerLoad(Worker worker) {
        this.worker = worker;
    }

    void add(Lease lease) {
        if (lease.isWaiting()) {
            waiting++;
        } else {
            computing.put(lease.id(), lease);
        }
        count(lease.run(), 1);
    }

    /** The lease must be one that computes. */
    void remove(Lease lease) {
        computing.remove(lease.id());
        count(lease.run(), -1);
    }

    private void count(RunLoad run, int change) {
        batchesByRun.merge(run, change, Integer::sum);
        suspectedBatches += run.isSuspected ? change : 0;
    }

    /** Two suspected runs never share a worker, so that its next death shows which of them is to blame. */
    boolean admits(RunLoad run) {
        return !run.isSuspected || suspectedBatches == batchesOf(run);
    }

    int batchesOf(RunLoad run) {
        return batchesByRun.getOrDefault(run, 0);
    }

    boolean hasIdleThread() {
        return computing.size() < worker.threads();
    }

    double perThread(int batches) {
        return (double) batches / worker.threads();
    }

    int allBatches() {
        return computing.size() + waiting;
    }
}

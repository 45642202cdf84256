package io.epiloop.runs.internal.sharing;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress.Heartbeat;
import io.epiloop.protocol.Progress.Heartbeat.Holding;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** A worker, as its latest heartbeat describes it. */
final class Worker {
    /** So many batches for each thread keep it busy while others wait for a decision or for Kafka. */
    static final int BATCHES_PER_THREAD = 3;

    private static final int MOST_THREADS = 4096;

    final String id;
    final Map<BatchId, Holding> holdings = new LinkedHashMap<>();

    /** When the worker was last told to drop each batch that it still reports. */
    final Map<BatchId, Long> revokedAt = new HashMap<>();

    private Heartbeat latest = Heartbeat.getDefaultInstance();
    private long heardAt;

    Worker(String id) {
        this.id = id;
    }

    void update(Heartbeat heartbeat, long now) {
        latest = heartbeat;
        heardAt = now;
        holdings.clear();
        heartbeat.getHoldingsList().forEach(holding -> holdings.put(holding.getBatch(), holding));
        revokedAt.keySet().retainAll(holdings.keySet());
    }

    long heardAt() {
        return heardAt;
    }

    int partition() {
        return latest.getPartition();
    }

    int threads() {
        return Math.max(1, Math.min(MOST_THREADS, latest.getThreads()));
    }

    /** The most batches that it can keep in memory. */
    int capacity() {
        return Math.max(1, latest.getCapacity());
    }

    /** The batches that keep it busy. The rest of its capacity is for runs that have less than their share. */
    int slots() {
        return Math.min(capacity(), BATCHES_PER_THREAD * threads());
    }

    boolean hasLeft() {
        return latest.getLeaving();
    }

    boolean hasOurNumerics() {
        return latest.getNumerics() == Numerics.VERSION;
    }
}

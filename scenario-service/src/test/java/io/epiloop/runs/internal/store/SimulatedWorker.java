package io.epiloop.runs.internal.store;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Progress.Heartbeat;
import io.epiloop.protocol.Progress.Heartbeat.Holding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A worker in a {@link SimulatedCluster}. Like the real one, it gives its cores to the runs that have lately had least. */
final class SimulatedWorker {
    private static final int MOST_LOSSES = 3;

    private static final class Held {
        final SimulatedRun run;
        final BatchId id;
        int lease;
        boolean started;
        double busySeconds;
        double silentSeconds;

        Held(SimulatedRun run, BatchId id, int lease) {
            this.run = run;
            this.id = id;
            this.lease = lease;
        }

        boolean waits() {
            return run.needsController && !run.controllerIsPresent;
        }
    }

    final String id;
    final int threads;
    boolean alive = true;
    int frozenUntil;
    int batchesEnded;

    private final SimulatedCluster cluster;
    private final Map<BatchId, Held> held = new LinkedHashMap<>();
    private final Map<SimulatedRun, Double> recentSeconds = new HashMap<>();
    private int heartbeatDue;

    SimulatedWorker(SimulatedCluster cluster, String id, int threads) {
        this.cluster = cluster;
        this.id = id;
        this.threads = threads;
    }

    int capacity() {
        return 6 * threads;
    }

    long batchesThatNeedMemory() {
        return held.values().stream().filter(batch -> !batch.waits()).count();
    }

    void take(SimulatedRun run, BatchId batch, OpenBatch open) {
        if (alive && open.lostWorkers().size() >= MOST_LOSSES) {
            cluster.send(() -> run.machine.fail(MOST_LOSSES + " workers died"));
        } else {
            Held known = held.computeIfAbsent(batch, key -> new Held(run, batch, open.lease()));
            known.lease = Math.max(known.lease, open.lease());
        }
    }

    void revoke(BatchId batch, int lease) {
        held.values().removeIf(each -> each.id.equals(batch) && each.lease <= lease);
    }

    void leave() {
        held.clear();
        sendHeartbeat(true);
        alive = false;
    }

    void step() {
        if (!alive || cluster.step < frozenUntil) {
            return;
        }
        recentSeconds.replaceAll((run, seconds) -> seconds * (1 - SimulatedCluster.STEP_SECONDS / 10));
        List<Held> able = new ArrayList<>();
        for (Held batch : held.values()) {
            batch.silentSeconds = batch.waits() ? batch.silentSeconds + SimulatedCluster.STEP_SECONDS : 0;
            if (!batch.waits() && able.size() < capacity()) {
                able.add(batch);
                start(batch);
            }
        }
        for (int thread = 0; thread < threads && alive && !able.isEmpty(); thread++) {
            Held next = Collections.min(
                    able, Comparator.comparingDouble(batch -> recentSeconds.getOrDefault(batch.run, 0.0)));
            able.remove(next);
            compute(next);
        }
        if (alive && cluster.step >= heartbeatDue) {
            heartbeatDue = cluster.step + 2 * SimulatedCluster.STEPS_A_SECOND;
            sendHeartbeat(false);
        }
    }

    private void start(Held batch) {
        if (!batch.started) {
            batch.started = true;
            int lease = batch.lease;
            cluster.send(() -> batch.run.machine.started(batch.id, lease));
        }
    }

    private void compute(Held batch) {
        alive = !batch.run.killsWorkers;
        batch.busySeconds += SimulatedCluster.STEP_SECONDS;
        batch.run.computedSeconds += SimulatedCluster.STEP_SECONDS;
        recentSeconds.merge(batch.run, SimulatedCluster.STEP_SECONDS, Double::sum);
        if (alive && batch.busySeconds >= batch.run.secondsPerReplicate * batch.id.getCount() - 1e-9) {
            held.remove(batch.id);
            batchesEnded++;
            cluster.deliver(
                    batch.run,
                    Progress.Attempt.newBuilder()
                            .setBatch(batch.id)
                            .setWorker(id)
                            .setLease(batch.lease)
                            .setBusySeconds(batch.busySeconds)
                            .build());
        }
    }

    private void sendHeartbeat(boolean leaving) {
        Heartbeat.Builder heartbeat = Heartbeat.newBuilder()
                .setWorker(id)
                .setThreads(threads)
                .setCapacity(capacity())
                .setNumerics(Numerics.VERSION)
                .setLeaving(leaving);
        for (Held batch : held.values()) {
            Holding.Builder holding = heartbeat
                    .addHoldingsBuilder()
                    .setBatch(batch.id)
                    .setLease(batch.lease)
                    .setStarted(batch.started)
                    .setBusySeconds(batch.busySeconds)
                    .setReplicates(batch.busySeconds / batch.run.secondsPerReplicate);
            if (batch.silentSeconds >= 2) {
                holding.setAwaited("agent");
            }
            if (batch.run.needsController && batch.busySeconds > 0) {
                holding.addAnsweredBy("agent");
            }
        }
        Heartbeat sent = heartbeat.build();
        cluster.send(() -> cluster.pool.heard(sent));
    }
}

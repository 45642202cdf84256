package io.epiloop.worker.internal.batch;

import io.epiloop.engine.internal.ProgressListener;
import io.epiloop.engine.internal.ProgressTally;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.Progress.Heartbeat.Holding;
import io.epiloop.worker.internal.cluster.Asker;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** A batch that this worker holds, and what its heartbeats say about it. One thread works on the batch, and any other may read it. */
final class HeldBatch implements Asker {
    /** A batch that has been answered would lose work by giving way. Its patience grows, so that it ends even with a slow controller. */
    private static final long FIRST_PATIENCE_MS = 2000;

    final Batch batch;

    /** Lower for a batch that came earlier. */
    final long order;

    private final Runnable reportSoon;
    private final Set<String> answeredBy = ConcurrentHashMap.newKeySet();
    private volatile int lease;
    private volatile boolean dropped;
    private volatile boolean started;
    private volatile @Nullable String awaited;
    private volatile String outage = "";
    private volatile ProgressTally tally = new ProgressTally();
    private volatile DoubleSupplier busySeconds = () -> 0;
    private BooleanSupplier handOverSlot = () -> false;
    private long patienceMs = FIRST_PATIENCE_MS;

    /** @param reportSoon called on news that scenario-service should not have to wait for */
    HeldBatch(Batch batch, long order, Runnable reportSoon) {
        this.batch = batch;
        this.order = order;
        this.reportSoon = reportSoon;
        this.lease = batch.getLease();
    }

    String run() {
        return batch.getId().getRunId();
    }

    int lease() {
        return lease;
    }

    /** The worker has been given the batch again while it still had it, so it goes on under the later lease. */
    void renew(int number) {
        lease = Math.max(lease, number);
    }

    void drop() {
        dropped = true;
    }

    boolean isDropped() {
        return dropped;
    }

    /** Returns whether this is the first attempt. */
    boolean beginAttempt(BooleanSupplier handOverSlot) {
        this.handOverSlot = handOverSlot;
        boolean isFirst = !started;
        started = true;
        return isFirst;
    }

    /** Returns the listener for the simulation that now begins. */
    ProgressListener beginSimulation(DoubleSupplier secondsOnCore) {
        double earlier = busySeconds.getAsDouble();
        busySeconds = () -> earlier + secondsOnCore.getAsDouble();
        outage = "";
        tally = new ProgressTally();
        return tally;
    }

    void waitsOut(String cause) {
        outage = cause;
    }

    Holding holding() {
        Holding.Builder holding = Holding.newBuilder()
                .setBatch(batch.getId())
                .setLease(lease)
                .setStarted(started)
                .setBusySeconds(busySeconds.getAsDouble())
                .setReplicates(tally.replicates())
                .setOutage(outage);
        answeredBy.stream().filter(name -> !name.isEmpty()).forEach(holding::addAnsweredBy);
        Optional.ofNullable(awaited).ifPresent(holding::setAwaited);
        return holding.build();
    }

    @Override
    public void checkWanted() {
        if (dropped) {
            throw new CancellationException();
        }
    }

    @Override
    public void waitsFor(@Nullable String controller) {
        if (!Objects.equals(controller, awaited)) {
            awaited = controller;
            reportSoon.run();
        }
    }

    @Override
    public void answeredBy(String controller) {
        if (answeredBy.add(controller) && !controller.isEmpty()) {
            reportSoon.run();
        }
    }

    @Override
    public boolean givesWay(String controller, long silenceMs) {
        boolean wasAnswered = answeredBy.contains(controller);
        if ((wasAnswered && silenceMs < patienceMs) || !handOverSlot.getAsBoolean()) {
            return false;
        }
        patienceMs *= wasAnswered ? 4 : 1;
        return true;
    }
}

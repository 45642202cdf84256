package io.epiloop.worker.internal.batch;

import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Progress.Heartbeat;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.protocol.internal.Heartbeats;
import io.epiloop.support.internal.RecordSender;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jboss.logging.Logger;

/** The batches that this worker holds. It takes, renews and drops them as scenario-service says, and lists them in its heartbeats. */
final class LeaseHolder {
    private static final Logger LOG = Logger.getLogger(LeaseHolder.class);
    private static final Set<RunNotice.Kind> ENDINGS =
            Set.of(RunNotice.Kind.FAILED, RunNotice.Kind.CANCELLED, RunNotice.Kind.DELETED);

    private final RecordSender sender;
    private final Executor threads;
    private final Function<HeldBatch, Optional<Progress>> handler;
    private final Consumer<String> whenRunIsGone;
    private final Runnable reportSoon;
    private final Map<BatchId, HeldBatch> held = new LinkedHashMap<>();

    /** Keeps a heartbeat that lists a batch from following the report of its end. Receiving a batch never waits for it. */
    private final Object reporting = new Object();

    private long received;
    private boolean leaving;

    /**
     * @param handler works on a batch, and returns the report that ends it
     * @param whenRunIsGone called when the worker holds no more batches of a run
     */
    LeaseHolder(
            RecordSender sender,
            Executor threads,
            Function<HeldBatch, Optional<Progress>> handler,
            Consumer<String> whenRunIsGone,
            Runnable reportSoon) {
        this.sender = sender;
        this.threads = threads;
        this.handler = handler;
        this.whenRunIsGone = whenRunIsGone;
        this.reportSoon = reportSoon;
    }

    synchronized int size() {
        return held.size();
    }

    synchronized void receive(Batch batch) {
        BatchId id = batch.getId();
        if (id.getRunId().isEmpty() || id.getCount() < 1) {
            throw new IllegalArgumentException("the batch names no run or no replicates");
        }
        HeldBatch known = held.get(id);
        if (batch.getRevoked()) {
            if (known != null && known.lease() <= batch.getLease()) {
                known.drop();
                held.remove(id);
            }
        } else if (known != null) {
            known.renew(batch.getLease());
        } else if (!leaving) {
            HeldBatch fresh = new HeldBatch(batch, received++, reportSoon);
            threads.execute(() -> work(fresh));
            held.put(id, fresh);
        }
    }

    synchronized void receive(RunNotice notice) {
        if (ENDINGS.contains(notice.getKind())) {
            held.values().stream()
                    .filter(each -> each.run().equals(notice.getRunId()))
                    .forEach(HeldBatch::drop);
        }
    }

    /** Drops all batches and takes no more. The next heartbeat gives them back. */
    synchronized void leave() {
        leaving = true;
        held.values().forEach(HeldBatch::drop);
    }

    /** @param worker what the heartbeat says about the worker itself */
    CompletableFuture<Void> sendHeartbeat(Heartbeat.Builder worker) {
        synchronized (reporting) {
            synchronized (this) {
                worker.setLeaving(leaving);
                held.values().stream()
                        .filter(each -> !each.isDropped())
                        .forEach(each -> worker.addHoldings(each.holding()));
            }
            return sender.send(
                    Topic.PROGRESS,
                    Heartbeats.KEY,
                    Progress.newBuilder().setHeartbeat(worker).build());
        }
    }

    /** If the report is lost, the batch is missing from the heartbeats, so its lease lapses and it is sent again. */
    private void work(HeldBatch batch) {
        Optional<Progress> report = Optional.empty();
        try {
            report = handler.apply(batch);
        } finally {
            synchronized (reporting) {
                release(batch);
                try {
                    report.ifPresent(news -> {
                        var unused = sender.send(Topic.PROGRESS, Heartbeats.KEY, news);
                    });
                } catch (RuntimeException e) {
                    LOG.warnf("The end of a batch was not reported: %s", e);
                }
            }
        }
    }

    private synchronized void release(HeldBatch batch) {
        held.remove(batch.batch.getId(), batch);
        if (held.values().stream().noneMatch(other -> other.run().equals(batch.run()))) {
            whenRunIsGone.accept(batch.run());
        }
    }
}

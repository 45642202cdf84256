package io.epiloop.worker.internal.batch;

import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Topic;
import io.epiloop.protocol.internal.Heartbeats;
import io.epiloop.support.Deliveries;
import io.epiloop.support.internal.FailureAdvice;
import io.epiloop.support.internal.RecordSender;
import io.epiloop.worker.internal.cluster.GaveWay;
import io.epiloop.worker.internal.sharing.MemorySlots;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jboss.logging.Logger;

/** Sees one batch through: it is simulated, tried again after an outage or a want of memory, or reported as failed. */
final class BatchHandler {
    /** Simulates a batch, publishes its results, and returns the seconds for which it had a core. */
    interface Runner {
        double run(HeldBatch held);
    }

    private static final Logger LOG = Logger.getLogger(BatchHandler.class);
    private static final int LONGEST_CAUSE = 4000;
    private static final int MOST_TRIES_FOR_MEMORY = 6;
    private static final long LONGEST_PAUSE_MS = 5000;

    /** After two losses a run is kept apart from other suspects, and only a third shows that it is to blame. */
    private static final int FEWEST_LOSSES = 3;

    private final String worker;
    private final RecordSender sender;
    private final MemorySlots slots;
    private final Runner runner;
    private final int threads;
    private final int mostLosses;

    BatchHandler(String worker, RecordSender sender, MemorySlots slots, Runner runner, int threads, int mostLosses) {
        this.worker = worker;
        this.sender = sender;
        this.slots = slots;
        this.runner = runner;
        this.threads = threads;
        this.mostLosses = Math.max(FEWEST_LOSSES, mostLosses);
    }

    /** Returns the report that ends the batch; empty if it was dropped. */
    Optional<Progress> handle(HeldBatch held) {
        Batch batch = held.batch;
        try {
            check(batch);
            double busySeconds = attemptUntilDone(held);
            return Optional.of(Progress.newBuilder()
                    .setEnded(attempt(held).setBusySeconds(Math.max(busySeconds, Double.MIN_NORMAL)))
                    .build());
        } catch (CancellationException e) {
            return Optional.empty();
        } catch (SimulationException e) {
            return failure(
                    batch, String.valueOf(e.inVariant(batch.getVariantName()).getMessage()));
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
            if (held.isDropped()) {
                return Optional.empty();
            }
            LOG.error("A batch failed", e);
            return failure(
                    batch,
                    "variant " + batch.getVariantName() + ": " + FailureAdvice.explain("a worker", "simulate it", e));
        }
    }

    private void check(Batch batch) {
        if (batch.getNumerics() != Numerics.VERSION) {
            throw new SimulationException("the run computes with numerics version " + batch.getNumerics()
                    + ", and a worker with version " + Numerics.VERSION + "; submit it again");
        }
        if (batch.getLosses() >= mostLosses) {
            throw new SimulationException("replicates from " + batch.getId().getFirst() + ": " + batch.getLosses()
                    + " workers died on this batch (EPILOOP_MAX_LOST_WORKERS); they may need more memory");
        }
    }

    private double attemptUntilDone(HeldBatch held) {
        int triesForMemory = 0;
        for (long pauseMs = 100; ; pauseMs = Math.min(LONGEST_PAUSE_MS, 2 * pauseMs)) {
            try (MemorySlots.Slot slot = slots.take(held.run(), held::isDropped)) {
                try {
                    if (held.beginAttempt(slot::giveWay)) {
                        // A batch may kill its worker at once, so its start has to be on record first.
                        sender.send(
                                        Topic.PROGRESS,
                                        Heartbeats.KEY,
                                        Progress.newBuilder()
                                                .setStarted(attempt(held))
                                                .build())
                                .join();
                    }
                    return runner.run(held);
                } catch (OutOfMemoryError e) {
                    if (!slot.ranOutOfMemory() || ++triesForMemory == MOST_TRIES_FOR_MEMORY) {
                        throw e;
                    }
                    LOG.warn("A batch ran out of memory beside others; it is tried again with fewer");
                } catch (GaveWay e) {
                    e.awaitController();
                    continue;
                }
            } catch (RuntimeException e) {
                if (!Deliveries.isOutage(e)) {
                    throw e;
                }
                LOG.warnf("Trying a batch again after: %s", e);
                held.waitsOut(shortened(String.valueOf(e.getMessage()), 300));
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pauseMs));
            held.checkWanted();
        }
    }

    private Progress.Attempt.Builder attempt(HeldBatch held) {
        return Progress.Attempt.newBuilder()
                .setBatch(held.batch.getId())
                .setWorker(worker)
                .setThreads(threads)
                .setLease(held.lease());
    }

    private static Optional<Progress> failure(Batch batch, String cause) {
        return Optional.of(Progress.newBuilder()
                .setFailed(
                        Progress.Failed.newBuilder().setBatch(batch.getId()).setError(shortened(cause, LONGEST_CAUSE)))
                .build());
    }

    private static String shortened(String text, int longest) {
        return text.substring(0, Math.min(text.length(), longest));
    }
}

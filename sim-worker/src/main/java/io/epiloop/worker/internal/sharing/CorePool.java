package io.epiloop.worker.internal.sharing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Lets as many batches compute at once as there are threads. A core goes to the run that has lately computed least on this worker,
 * and within that run to the oldest batch. A batch gives up its core in the middle of a replicate, so no run has to wait for another.
 */
public final class CorePool {
    /** A run's use of the cores is forgotten with this time constant. */
    private static final double MEMORY_NANOS = 10e9;

    private static final long POLL_MS = 100;

    private static final class Usage {
        double nanos;
        long asOf;
        int batches;

        double at(long now) {
            nanos *= Math.exp((double) (asOf - now) / MEMORY_NANOS);
            asOf = now;
            return nanos;
        }
    }

    /** One batch's use of the cores. Only that batch's thread may call it, except for {@link #busySeconds}. */
    public final class Turn implements AutoCloseable {
        private final Usage run;
        private final long order;
        private final BooleanSupplier unwanted;
        private final Condition granted = lock.newCondition();
        private boolean hasCore;
        private long busyNanos;
        private long chargedUntil;
        private long startedAt;
        private volatile boolean preempted;

        private Turn(Usage run, long order, BooleanSupplier unwanted) {
            this.run = run;
            this.order = order;
            this.unwanted = unwanted;
        }

        public double busySeconds() {
            lock.lock();
            try {
                return (double) (busyNanos + (hasCore ? clock.getAsLong() - chargedUntil : 0)) / 1e9;
            } finally {
                lock.unlock();
            }
        }

        /** Lets a batch with a better claim have the core, if this turn is over or has been cut short. */
        public void yieldIfDue() {
            if (hasQueue && (preempted || clock.getAsLong() - startedAt >= turnNanos)) {
                queue();
            }
        }

        /** Frees the core for other batches while {@code wait} blocks, and then queues for one again. */
        public <T> T lendDuring(Supplier<T> wait) {
            leave();
            T result = wait.get();
            queue();
            return result;
        }

        @Override
        public void close() {
            lock.lock();
            try {
                leave();
                run.batches--;
            } finally {
                lock.unlock();
            }
        }

        private void leave() {
            lock.lock();
            try {
                release(this);
                waiting.remove(this);
                grantFreeCores();
            } finally {
                lock.unlock();
            }
        }

        private void queue() {
            lock.lock();
            try {
                release(this);
                waiting.add(this);
                grantFreeCores();
                if (!hasCore) {
                    preemptFor(this);
                }
                while (!hasCore) {
                    if (unwanted.getAsBoolean()) {
                        throw new CancellationException();
                    }
                    var unused = granted.await(POLL_MS, TimeUnit.MILLISECONDS);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new CancellationException();
            } finally {
                lock.unlock();
            }
        }
    }

    private final int threads;
    private final long turnNanos;
    private final LongSupplier clock;
    private final ReentrantLock lock = new ReentrantLock();
    private final Map<String, Usage> usageByRun = new HashMap<>();
    private final List<Turn> computing = new ArrayList<>();
    private final List<Turn> waiting = new ArrayList<>();
    private volatile boolean hasQueue;

    /**
     * @param turn how long a batch keeps a core before the claims are compared again
     * @param clock in nanoseconds
     */
    public CorePool(int threads, Duration turn, LongSupplier clock) {
        if (threads < 1) {
            throw new IllegalArgumentException("EPILOOP_THREADS must be at least 1");
        }
        this.threads = threads;
        this.turnNanos = turn.toNanos();
        this.clock = clock;
    }

    /**
     * Waits for a core.
     *
     * @param order lower for an older batch
     * @param unwanted ends any wait for a core with a {@link CancellationException}
     */
    public Turn take(String run, long order, BooleanSupplier unwanted) {
        Turn turn = new Turn(usageOf(run), order, unwanted);
        try {
            turn.queue();
            return turn;
        } catch (CancellationException e) {
            turn.close();
            throw e;
        }
    }

    private Usage usageOf(String run) {
        lock.lock();
        try {
            long now = clock.getAsLong();
            usageByRun.values().removeIf(usage -> usage.batches == 0 && usage.at(now) < 1e6);
            Usage usage = usageByRun.computeIfAbsent(run, key -> {
                Usage fresh = new Usage();
                fresh.asOf = now;
                return fresh;
            });
            usage.batches++;
            return usage;
        } finally {
            lock.unlock();
        }
    }

    private void charge(Turn turn, long now) {
        turn.run.nanos = turn.run.at(now) + (double) (now - turn.chargedUntil);
        turn.busyNanos += now - turn.chargedUntil;
        turn.chargedUntil = now;
    }

    private void release(Turn turn) {
        if (turn.hasCore) {
            charge(turn, clock.getAsLong());
            turn.hasCore = false;
            computing.remove(turn);
        }
    }

    private void grantFreeCores() {
        long now = clock.getAsLong();
        computing.forEach(turn -> charge(turn, now));
        while (computing.size() < threads && !waiting.isEmpty()) {
            Turn next = Collections.min(
                    waiting,
                    Comparator.<Turn>comparingDouble(turn -> turn.run.at(now)).thenComparingLong(turn -> turn.order));
            waiting.remove(next);
            computing.add(next);
            next.hasCore = true;
            next.preempted = false;
            next.startedAt = now;
            next.chargedUntil = now;
            next.granted.signal();
        }
        hasQueue = !waiting.isEmpty();
    }

    /** A batch in closed loop queues again after every decision. If it had to wait out a turn each time, it would hardly advance. */
    private void preemptFor(Turn waiter) {
        long now = clock.getAsLong();
        computing.stream()
                .filter(turn -> !turn.preempted && turn.run.at(now) > waiter.run.at(now) + (double) turnNanos)
                .max(Comparator.<Turn>comparingDouble(turn -> turn.run.at(now)).thenComparingLong(turn -> turn.order))
                .ifPresent(turn -> turn.preempted = true);
    }
}

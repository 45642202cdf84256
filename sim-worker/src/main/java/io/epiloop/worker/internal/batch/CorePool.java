package io.epiloop.worker.internal.batch;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Lets as many batches compute at once as there are threads. They take turns, so a long batch does not hold up a short one. */
final class CorePool {
    /** One batch's use of a core. Only that batch's thread may call it. */
    final class Turn implements AutoCloseable {
        private long since;
        private long busyNanos;

        private Turn() {
            take();
        }

        private void take() {
            free.acquireUninterruptibly();
            since = System.nanoTime();
        }

        private void release() {
            busyNanos += System.nanoTime() - since;
            free.release();
        }

        double busySeconds() {
            return (double) (busyNanos + System.nanoTime() - since) / 1e9;
        }

        /** Gives up the core and queues for one again, if the turn is over and another batch is waiting. */
        void yieldIfDue() {
            if (free.hasQueuedThreads() && System.nanoTime() - since > turnNanos) {
                release();
                take();
            }
        }

        /** Frees the core for other batches while {@code wait} blocks, and then queues for one again. */
        <T> T lendDuring(Supplier<T> wait) {
            release();
            try {
                return wait.get();
            } finally {
                take();
            }
        }

        @Override
        public void close() {
            free.release();
        }
    }

    private final long turnNanos;
    private final Semaphore free;

    CorePool(int threads, Duration turn) {
        if (threads < 1) {
            throw new IllegalArgumentException("EPILOOP_THREADS must be at least 1");
        }
        this.turnNanos = turn.toNanos();
        this.free = new Semaphore(threads, true);
    }

    /** Waits for a free core. Batches get one in the order in which they asked. */
    Turn take() {
        return new Turn();
    }
}

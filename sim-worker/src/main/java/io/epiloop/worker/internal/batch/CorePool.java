package io.epiloop.worker.internal.batch;

import jakarta.inject.Singleton;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Lets as many batches compute at once as there are threads. They take turns, so a long batch does not hold up a short one. */
@Singleton
final class CorePool {
    private static final long TURN_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    /** One batch's use of a core. It belongs to that batch's thread. */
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

        /** Goes to the back of the queue if its time is up and another batch waits. */
        void share() {
            if (free.hasQueuedThreads() && System.nanoTime() - since > TURN_NANOS) {
                release();
                take();
            }
        }

        /** Lends the core to another batch while this one waits. */
        <T> T lending(Supplier<T> wait) {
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

    private final int threads;
    private final Semaphore free;

    CorePool(@ConfigProperty(name = "epiloop.threads") int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("EPILOOP_THREADS must be at least 1");
        }
        this.threads = threads;
        this.free = new Semaphore(threads, true);
    }

    int threads() {
        return threads;
    }

    Turn take() {
        return new Turn();
    }
}

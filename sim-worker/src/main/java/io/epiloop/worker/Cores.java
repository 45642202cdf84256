package io.epiloop.worker;

import jakarta.inject.Singleton;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Lets as many batches compute at once as there are threads, in the order in which they ask. */
@Singleton
final class Cores {
    private final Semaphore free;

    Cores(@ConfigProperty(name = "epiloop.threads") int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("EPILOOP_THREADS must be at least 1");
        }
        free = new Semaphore(threads, true);
    }

    <T> T using(Supplier<T> work) {
        free.acquireUninterruptibly();
        try {
            return work.get();
        } finally {
            free.release();
        }
    }

    /** Within {@link #using}: lends the core to another batch while this one waits. */
    <T> T lending(Supplier<T> wait) {
        free.release();
        try {
            return wait.get();
        } finally {
            free.acquireUninterruptibly();
        }
    }
}

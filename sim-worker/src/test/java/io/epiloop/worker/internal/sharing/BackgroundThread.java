package io.epiloop.worker.internal.sharing;

import java.util.concurrent.locks.LockSupport;

/** Runs work on a thread of its own, so that a test can see whether it blocks. */
final class BackgroundThread {
    private BackgroundThread() {}

    /** Returns when the work has ended, or is waiting for a core or a slot. */
    static Thread startUntilBlocked(Runnable work) {
        Thread thread = new Thread(work);
        thread.setDaemon(true);
        thread.start();
        while (thread.isAlive() && thread.getState() != Thread.State.TIMED_WAITING) {
            LockSupport.parkNanos(100_000);
        }
        return thread;
    }
}

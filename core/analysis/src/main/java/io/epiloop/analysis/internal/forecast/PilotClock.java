package io.epiloop.analysis.internal.forecast;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/**
 * What the pilot's thread has used. On a busy machine the JVM's compiler gets as small a share of a core as that thread, so a pilot
 * that goes by its own processor time meets code that is as warm as on an idle one.
 */
final class PilotClock {
    /** However busy the machine is, the pilot takes at most this many times as long as on a core of its own. */
    private static final double MOST_SLOWDOWN = 4;

    private static final boolean COUNTS_BYTES =
            ModuleLayer.boot().findModule("jdk.management").isPresent();

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final boolean countsTime = threads.isThreadCpuTimeSupported() && threads.isThreadCpuTimeEnabled();
    private final long startNanos = System.nanoTime();

    /** The id of the pilot's thread, which must be new; 0 until it begins. */
    private volatile long thread;

    void followThisThread() {
        thread = Thread.currentThread().getId();
    }

    double now() {
        return Math.max(busySeconds(), wallSeconds() / MOST_SLOWDOWN);
    }

    double wallSeconds() {
        return (double) (System.nanoTime() - startNanos) / 1e9;
    }

    double busySeconds() {
        if (!countsTime) {
            return wallSeconds();
        }
        return thread == 0 ? 0 : (double) threads.getThreadCpuTime(thread) / 1e9;
    }

    /** By the calling thread; 0 if this JVM does not say. */
    double allocatedBytes() {
        return COUNTS_BYTES && threads instanceof com.sun.management.ThreadMXBean counting
                ? (double) Math.max(0, counting.getCurrentThreadAllocatedBytes())
                : 0;
    }
}

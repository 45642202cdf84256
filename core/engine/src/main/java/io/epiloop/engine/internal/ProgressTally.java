package io.epiloop.engine.internal;

import java.util.concurrent.TimeUnit;

/** Adds up the progress of one batch, at most 20 times a second. One thread simulates, and any other may read the sum. */
public final class ProgressTally implements ProgressListener {
    private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private long dueAtNanos = System.nanoTime();
    private double sum;
    private volatile double published;

    @Override
    public boolean isDue() {
        long now = System.nanoTime();
        if (now - dueAtNanos < 0) {
            return false;
        }
        dueAtNanos = now + PERIOD_NANOS;
        return true;
    }

    @Override
    public void advanced(double replicates) {
        sum += replicates;
        published = sum;
    }

    /** Each replicate counts by the share of its days that have been simulated. */
    public double replicates() {
        return published;
    }
}

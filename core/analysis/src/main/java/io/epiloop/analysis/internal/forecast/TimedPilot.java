package io.epiloop.analysis.internal.forecast;

import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.Span;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.ProgressListener;
import io.epiloop.engine.internal.Watched;
import io.epiloop.scenario.Variant;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;

/** The real pilot. It runs the code of a real batch, and counts its thread's processor time, so a busy machine misleads it little. */
final class TimedPilot implements Pilot {
    private static final double SECONDS_BETWEEN_SAMPLES = 0.002;

    /** A lap simulates for at least this many times as long as it took to set up. */
    private static final double SET_UPS = 4;

    /** Follows one lap, and ends it when its time is up. */
    private final class Stopwatch implements ProgressListener {
        private final double startedAt = now();
        private final double busyBefore = busySeconds();
        private final double deadline;
        private final List<Stretch> samples = new ArrayList<>();
        private double until;
        private double sampleDueAt = startedAt;
        private boolean isSampling;
        private double replicates;
        private long events;

        Stopwatch(double until, double deadline) {
            this.until = until;
            this.deadline = deadline;
        }

        @Override
        public boolean isDue() {
            isSampling = now() >= sampleDueAt;
            return isSampling;
        }

        @Override
        public void advanced(double more) {
            replicates += more;
        }

        @Override
        public void fired(long more) {
            events += more;
        }

        /** An engine asks this straight after it has reported its progress. */
        boolean isOver() {
            if (!isSampling) {
                return false;
            }
            double now = now();
            if (samples.isEmpty()) {
                until = Math.min(deadline, Math.max(until, now + SET_UPS * (now - startedAt)));
            }
            samples.add(sample());
            sampleDueAt = now + SECONDS_BETWEEN_SAMPLES;
            return now >= deadline || (now >= until && replicates > 0);
        }

        private Stretch sample() {
            return new Stretch(busySeconds() - busyBefore, replicates, (double) events);
        }

        Lap lap(boolean isWhole) {
            Stretch all = sample();
            double setUp = samples.isEmpty() ? 0 : samples.get(0).seconds();
            Stretch halfway = Stretch.NONE;
            for (Stretch sample : samples) {
                if (sample.seconds() <= (setUp + all.seconds()) / 2) {
                    halfway = sample;
                }
            }
            return new Lap(isWhole, all, setUp, all.minus(halfway));
        }
    }

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final Controller controller;
    private final boolean holds;

    TimedPilot(Controller controller, boolean holds) {
        this.controller = controller;
        this.holds = holds;
    }

    @Override
    public double now() {
        return (double) System.nanoTime() / 1e9;
    }

    private double busySeconds() {
        return threads.isCurrentThreadCpuTimeSupported() && threads.isThreadCpuTimeEnabled()
                ? (double) threads.getCurrentThreadCpuTime() / 1e9
                : now();
    }

    @Override
    public Lap run(Variant variant, Span span, boolean withSeries, boolean vector, double until, double deadline) {
        Stopwatch watch = new Stopwatch(until, deadline);
        try {
            BatchResults.simulate(
                    variant,
                    span,
                    controller,
                    Watched.by(watch, new EngineOptions(vector, holds, watch::isOver)),
                    withSeries);
            return watch.lap(true);
        } catch (CancellationException timeIsUp) {
            return watch.lap(false);
        }
    }
}

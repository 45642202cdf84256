package io.epiloop.analysis.internal.forecast;

import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.Span;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.CostModel;
import io.epiloop.engine.internal.ProgressListener;
import io.epiloop.engine.internal.Watched;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;

/** The real pilot. It runs the code of a real batch against a {@link PilotClock}. */
final class TimedPilot implements Pilot {
    private static final double SECONDS_BETWEEN_SAMPLES = 0.002;

    /** A lap simulates for at least this many times as long as it took to set up. */
    private static final double SET_UPS = 4;

    /** Vector code allocates each of its vectors until the JVM has compiled it, and is up to 500 times slower. Then it allocates nothing. */
    private static final double BYTES_PER_COLD_EVENT = 16;

    /** The wall is cheap to read, so the time of the decisions is a share of the time on the wall. */
    private record Sample(
            Stretch done, double wallSeconds, double decidingSeconds, double bytes, long stepsWhileWaiting) {}

    /** Follows one lap, passes its requests on to the controller, and ends it when its time is up. */
    private final class Stopwatch implements ProgressListener, Controller {
        private final double startedAt = now();
        private final double busyBefore = clock.busySeconds();
        private final Sample start = new Sample(
                Stretch.NONE, clock.wallSeconds(), 0, clock.allocatedBytes(), CostModel.stepsWhileWaitingForCode());
        private final double deadline;
        private final List<Sample> samples = new ArrayList<>();
        private double until;
        private double sampleDueAt;
        private double decidingSeconds;
        private boolean isSampling;
        private double replicates;
        private long events;

        Stopwatch(double until, double deadline) {
            this.until = until;
            this.deadline = deadline;
        }

        @Override
        public List<Decisions> decide(List<CaseCounts> requests) {
            double before = clock.wallSeconds();
            List<Decisions> decisions = controller.decide(requests);
            decidingSeconds += clock.wallSeconds() - before;
            return decisions;
        }

        @Override
        public boolean isNear() {
            return controller.isNear();
        }

        @Override
        public boolean takesGroups() {
            return controller.takesGroups();
        }

        @Override
        public boolean isDue() {
            isSampling = clock.wallSeconds() >= sampleDueAt;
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
            sampleDueAt = clock.wallSeconds() + SECONDS_BETWEEN_SAMPLES;
            return now >= deadline || (now >= until && replicates > 0);
        }

        private Sample sample() {
            Stretch done = new Stretch(clock.busySeconds() - busyBefore, replicates, (double) events);
            return new Sample(
                    done,
                    clock.wallSeconds(),
                    decidingSeconds,
                    clock.allocatedBytes(),
                    CostModel.stepsWhileWaitingForCode());
        }

        Lap lap(boolean isWhole) {
            Sample end = sample();
            double setUp = samples.isEmpty() ? 0 : samples.get(0).done().seconds();
            Sample halfway = start;
            for (Sample sample : samples) {
                if (sample.done().seconds() <= (setUp + end.done().seconds()) / 2) {
                    halfway = sample;
                }
            }
            Stretch late = end.done().minus(halfway.done());
            return new Lap(
                    isWhole,
                    end.done(),
                    setUp,
                    late,
                    (end.decidingSeconds() - halfway.decidingSeconds())
                            / Math.max(1e-9, end.wallSeconds() - halfway.wallSeconds()),
                    end.bytes() - halfway.bytes() > BYTES_PER_COLD_EVENT * Math.max(1, late.events())
                            || end.stepsWhileWaiting() > halfway.stepsWhileWaiting());
        }
    }

    private final PilotClock clock;
    private final Controller controller;
    private final boolean holds;

    TimedPilot(PilotClock clock, Controller controller, boolean holds) {
        this.clock = clock;
        this.controller = controller;
        this.holds = holds;
    }

    @Override
    public double now() {
        return clock.now();
    }

    @Override
    public Lap run(Variant variant, Span span, boolean withSeries, boolean vector, double until, double deadline) {
        Stopwatch watch = new Stopwatch(until, deadline);
        try {
            BatchResults.simulate(
                    variant,
                    span,
                    watch,
                    Watched.by(watch, new EngineOptions(vector, holds, watch::isOver)),
                    withSeries);
            return watch.lap(true);
        } catch (CancellationException timeIsUp) {
            return watch.lap(false);
        }
    }
}

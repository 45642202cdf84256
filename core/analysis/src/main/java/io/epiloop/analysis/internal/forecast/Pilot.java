package io.epiloop.analysis.internal.forecast;

import io.epiloop.analysis.Span;
import io.epiloop.scenario.Variant;

/** Simulates a few replicates against the clock, and throws their results away. Tests put one with a fake clock in its place. */
interface Pilot {
    /** How much was done in so many seconds of one core. A replicate counts by the share of its days. */
    record Stretch(double seconds, double replicates, double events) {
        static final Stretch NONE = new Stretch(0, 0, 0);

        Stretch plus(Stretch other) {
            return new Stretch(seconds + other.seconds, replicates + other.replicates, events + other.events);
        }

        Stretch minus(Stretch other) {
            return new Stretch(seconds - other.seconds, replicates - other.replicates, events - other.events);
        }
    }

    /**
     * One batch of the pilot.
     *
     * @param isWhole false if it was cut short, and then it made no summaries
     * @param setUpSeconds before the first day
     * @param late the second half of the time after that, when the JVM had compiled more of the code
     * @param decidingShare the share of that half in which policies decided
     * @param isCold whether that half's vector code was not yet compiled, if it fires events in lanes
     */
    record Lap(boolean isWhole, Stretch all, double setUpSeconds, Stretch late, double decidingShare, boolean isCold) {}

    /** The pilot's time, in seconds from any origin. Any thread may ask. */
    double now();

    /**
     * Throws a {@link io.epiloop.engine.SimulationException} if a replicate fails.
     *
     * @param until when to cut the lap short; a lap goes on until it has made some progress, and for a multiple of its set-up
     * @param deadline when to cut it short in any case
     */
    Lap run(Variant variant, Span span, boolean withSeries, boolean vector, double until, double deadline);
}

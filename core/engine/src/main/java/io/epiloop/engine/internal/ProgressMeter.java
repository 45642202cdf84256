package io.epiloop.engine.internal;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.internal.loop.ReplicateState;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reports an ensemble's progress whenever an engine looks for a cancellation, so that no engine needs code of its own for it. */
final class ProgressMeter {
    private final ProgressListener listener;
    private final double days;
    private final Supplier<@Nullable ReplicateState[]> states;
    /** A replicate that starts over for lack of memory goes back to day 0. Nothing is reported until it has caught up. */
    private double reported;

    private long eventsReported;

    ProgressMeter(ProgressListener listener, double days, Supplier<@Nullable ReplicateState[]> states) {
        this.listener = listener;
        this.days = days;
        this.states = states;
    }

    /** The same options, but each look for a cancellation first reports the progress, if that is due. */
    EngineOptions watching(EngineOptions options) {
        return new EngineOptions(options.vector(), options.holds(), () -> {
            if (listener.isDue()) {
                report();
            }
            return options.cancelled().getAsBoolean();
        });
    }

    void report() {
        double done = 0;
        long events = 0;
        for (ReplicateState state : states.get()) {
            if (state != null) {
                done += state.hasEnded() ? 1 : Math.min(1, state.replicate().dayReached() / days);
                events += state.replicate().events();
            }
        }
        if (events > eventsReported) {
            listener.fired(events - eventsReported);
            eventsReported = events;
        }
        if (done > reported) {
            listener.advanced(done - reported);
            reported = done;
        }
    }
}

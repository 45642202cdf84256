package io.epiloop.engine;

import io.epiloop.engine.internal.loop.ReplicateState;

/** Lets {@link Dynamics} take one replicate through its stops: the days with a row, a signal, a decision or a timed event. */
public final class Course {
    private final ReplicateState state;

    public Course(ReplicateState state) {
        this.state = state;
    }

    /** For the engines. It is not offered to users. */
    public ReplicateState state() {
        return state;
    }

    public Replicate replicate() {
        return state.replicate();
    }

    /** The day of the next stop. */
    public double day() {
        return state.nextDay();
    }

    /** Takes the replicate as far as it goes: to its end, to a pause, or to a decision that it must wait for. */
    public void run() {
        do {
            replicate().advanceTo(day());
        } while (pass());
    }

    /** To be called with the replicate at {@link #day}. Returns false if it has ended, pauses, or must wait for a decision. */
    public boolean pass() {
        return state.arrive();
    }
}

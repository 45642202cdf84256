package io.epiloop.engine;

import io.epiloop.engine.internal.loop.RowBuffer;

/** What the replicates of a batch recorded: one value for each of the variant's columns on each reported day. */
public final class Trajectories {
    private final RowBuffer rows;
    private final long events;
    private final long switches;

    public Trajectories(RowBuffer rows, long events, long switches) {
        this.rows = rows;
        this.events = events;
        this.switches = switches;
    }

    /** How often a lever changed, in all replicates. */
    public long switches() {
        return switches;
    }

    public int count() {
        return rows.count();
    }

    /** The transitions fired in all replicates. */
    public long events() {
        return events;
    }

    /** The position counts from the batch's first replicate. */
    public double value(int column, int row, int position) {
        return rows.value(column, row, position);
    }

    /** A copy of the values of some neighbouring replicates. */
    public double[] across(int column, int row, int position, int length) {
        return rows.across(column, row, position, length);
    }

    /** Copies one replicate's values on all reported days to the start of an array. */
    public void along(int column, int position, double[] into) {
        rows.along(column, position, into);
    }
}

package io.epiloop.engine.internal.network;

import io.epiloop.scenario.NetworkModel.Count;

/** The daily counts, kept as their changes, so that a person's whole course is entered once, when it becomes known. */
public final class DailyCensus {
    private static final Count[] COUNTS = Count.values();

    private final int lastDay;
    private final int[] changes;
    private final int[] current = new int[COUNTS.length];
    private int nextDay;

    public DailyCensus(int lastDay, int population) {
        this.lastDay = lastDay;
        this.changes = new int[(lastDay + 1) * COUNTS.length];
        current[Count.S.ordinal()] = population;
    }

    public DailyCensus(DailyCensus original) {
        this.lastDay = original.lastDay;
        this.changes = original.changes.clone();
        this.nextDay = original.nextDay;
        System.arraycopy(original.current, 0, current, 0, current.length);
    }

    /** Counts someone in the rows of the days d with from ≤ d < until. */
    public void include(Count count, double from, double until) {
        if (from < until) {
            change(count, from, 1);
            change(count, until, -1);
        }
    }

    /** Changes a count from the first row at or after a time. Rows that are already recorded stay as they are. */
    public void change(Count count, double time, int by) {
        double day = Math.max(nextDay, Math.ceil(time));
        if (day <= lastDay) {
            changes[((int) day) * COUNTS.length + count.ordinal()] += by;
        }
    }

    /** Writes the next day's counts into consecutive slots. */
    public void takeRow(double[] slots, int firstSlot) {
        for (int i = 0; i < current.length; i++) {
            current[i] += changes[nextDay * current.length + i];
            slots[firstSlot + i] = current[i];
        }
        nextDay++;
    }
}

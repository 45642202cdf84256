package io.epiloop.engine.internal.compartment.vector;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;

/** The state of the replicates that are running side by side: a column for each quantity, a lane for each replicate. */
final class Lanes {
    /** A multiple of {@link #BLOCK}, and few enough for the columns to stay in cache. */
    static final int CAPACITY = 128;

    /** The most lanes whose running sums are kept at once. */
    static final int BLOCK = 32;

    /**
     * The columns, one after another: a replicate's slots, each conditional event's last truth, and then whatever the
     * rates need. One array lets a table of offsets stand for a model.
     */
    final double[] cells;

    final long[][] random = new long[4][CAPACITY];
    final double[] budget = new double[CAPACITY];
    final double[] choice = new double[CAPACITY];
    final double[] stop = new double[CAPACITY];
    final double[] total = new double[CAPACITY];
    final double[] sums;

    /** The chosen transition, counted back from 0 at the last. */
    final long[] fromEnd = new long[CAPACITY];

    double[] clock = new double[CAPACITY];
    double[] next = new double[CAPACITY];

    private final int firstStateSlot;
    private final int endStateSlot;
    private final long[] enteredAt = new long[CAPACITY];

    /** Each turn fires one transition in every lane. */
    private long turn;

    /** No replicate is due for a look at its pace before this turn. */
    private long soonestCheck = Long.MAX_VALUE;

    Lanes(CompiledModel model, LaneRates rates) {
        cells = rates.newCells();
        sums = new double[rates.size() * BLOCK];
        firstStateSlot = model.stateSlots[0];
        endStateSlot = firstStateSlot + model.stateSlots.length;
    }

    static int offset(int column) {
        return column * CAPACITY;
    }

    void enter(int lane, CompartmentReplicate replicate, double stopDay) {
        double[] own = replicate.slots();
        for (int slot = 0; slot < own.length; slot++) {
            cells[offset(slot) + lane] = own[slot];
        }
        for (int i = 0; i < replicate.wasTrue.length; i++) {
            cells[offset(own.length + i) + lane] = replicate.wasTrue[i] ? 1 : 0;
        }
        replicate.random.saveTo(random, lane);
        budget[lane] = replicate.budget;
        choice[lane] = replicate.choice;
        clock[lane] = replicate.clock;
        stop[lane] = stopDay;
        enteredAt[lane] = turn;
        soonestCheck = Math.min(soonestCheck, turn + replicate.stepsToCheck);
    }

    /** Brings the replicate's counts up to date, which is all that a row, a signal or a report of progress needs. */
    void showCounts(int lane, CompartmentReplicate replicate) {
        double[] own = replicate.slots();
        for (int slot = firstStateSlot; slot < endStateSlot; slot++) {
            own[slot] = cells[offset(slot) + lane];
        }
        replicate.fired += turn - enteredAt[lane];
        replicate.stepsToCheck -= turn - enteredAt[lane];
        enteredAt[lane] = turn;
    }

    void leave(int lane, CompartmentReplicate replicate) {
        showCounts(lane, replicate);
        replicate.random.loadFrom(random, lane);
        replicate.budget = budget[lane];
        replicate.choice = choice[lane];
        replicate.clock = clock[lane];
    }

    /** If true, the caller has every replicate leave and enter again. */
    boolean takeCheck() {
        boolean due = turn >= soonestCheck;
        soonestCheck = due ? Long.MAX_VALUE : soonestCheck;
        return due;
    }

    void endTurn() {
        double[] old = clock;
        clock = next;
        next = old;
        turn++;
    }
}

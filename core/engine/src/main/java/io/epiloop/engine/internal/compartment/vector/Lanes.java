package io.epiloop.engine.internal.compartment.vector;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;

/** The state of the replicates that are running side by side: a column for each quantity, a lane for each replicate. */
final class Lanes {
    /** A multiple of {@link #BLOCK}, and few enough for the columns to stay in cache. */
    static final int CAPACITY = 128;

    static final int CHOICE = CAPACITY;
    static final Kernels.Draws DRAWS = new Kernels.Draws(CAPACITY, 0, CHOICE, 2 * CAPACITY);

    /** The most lanes whose running sums are kept at once. */
    static final int BLOCK = 32;

    /**
     * The columns, one after another: those of the {@link LaneModel}, and then whatever the
     * rates need. One array lets a table of offsets stand for a model.
     */
    final double[] cells;

    final long[] random = new long[4 * CAPACITY];
    /** Laid out as {@link #DRAWS} says. */
    final double[] draws = new double[3 * CAPACITY];

    final double[] stop = new double[CAPACITY];
    final double[] total = new double[CAPACITY];
    final double[] sums;

    /** The chosen transition, counted back from 0 at the last. */
    final long[] fromEnd = new long[CAPACITY];

    double[] clock = new double[CAPACITY];
    double[] next = new double[CAPACITY];

    private final int columns;
    private final int firstStateSlot;
    private final int endStateSlot;
    private final long[] enteredAt = new long[CAPACITY];

    /** Each turn fires one transition in every lane. */
    private long turn;

    /** No replicate is due for a look at its pace before this turn. */
    private long soonestCheck = Long.MAX_VALUE;

    Lanes(LaneModel model, LaneRates rates) {
        columns = model.columns();
        cells = rates.newCells();
        sums = new double[rates.size() * BLOCK];
        firstStateSlot = model.model.stateSlots[0];
        endStateSlot = firstStateSlot + model.model.stateSlots.length;
    }

    static int offset(int column) {
        return column * CAPACITY;
    }

    void enter(int lane, CompartmentReplicate replicate, double stopDay) {
        for (int column = 0; column < columns; column++) {
            cells[offset(column) + lane] = LaneModel.column(replicate, column);
        }
        replicate.random.saveTo(random, lane);
        draws[lane] = replicate.budget;
        draws[CHOICE + lane] = replicate.choice;
        clock[lane] = replicate.clock;
        stop[lane] = stopDay;
        enteredAt[lane] = turn;
        soonestCheck = Math.min(soonestCheck, turn + replicate.stepsToCheck - LaneQueue.STEPS_BEFORE_CHECK);
    }

    /** Moves a replicate to another lane. */
    void move(int from, int to) {
        for (int column = 0; column < columns; column++) {
            cells[offset(column) + to] = cells[offset(column) + from];
        }
        for (int word = 0; word < random.length; word += CAPACITY) {
            random[word + to] = random[word + from];
        }
        draws[to] = draws[from];
        draws[CHOICE + to] = draws[CHOICE + from];
        clock[to] = clock[from];
        stop[to] = stop[from];
        enteredAt[to] = enteredAt[from];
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
        replicate.budget = draws[lane];
        replicate.choice = draws[CHOICE + lane];
        replicate.clock = clock[lane];
    }

    /** Whether the replicate must leave for a look at its pace. */
    boolean isNearCheck(int lane, CompartmentReplicate replicate) {
        long leaveAt = enteredAt[lane] + replicate.stepsToCheck - LaneQueue.STEPS_BEFORE_CHECK;
        soonestCheck = leaveAt > turn ? Math.min(soonestCheck, leaveAt) : soonestCheck;
        return leaveAt <= turn;
    }

    /** If true, the caller asks {@link #isNearCheck} of every lane. */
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

package io.epiloop.engine.compartment;

/** The state of the replicates that are running side by side: a column for each quantity, a lane for each replicate. */
final class Lanes {
    /** A multiple of every vector width, at most 64 vectors, and few enough for the columns to stay in cache. */
    static final int CAPACITY = 128;

    /** By slot; after the replicate's own come one for each conditional event's last truth. */
    final double[][] slots;

    final long[][] random = new long[4][CAPACITY];
    final double[] budget = new double[CAPACITY];
    final double[] choice = new double[CAPACITY];
    final double[] stop = new double[CAPACITY];
    final double[] threshold = new double[CAPACITY];
    double[] clock = new double[CAPACITY];
    double[] next = new double[CAPACITY];

    private final int[] stateSlots;
    private final long[] enteredAt = new long[CAPACITY];
    /** Each turn fires one transition in every lane. */
    private long turn;

    /** No replicate is due for a look at its pace before this turn. */
    private long soonestCheck = Long.MAX_VALUE;

    Lanes(Kinetics kinetics) {
        slots = new double
                [kinetics.rates.slotCount() + kinetics.events.conditions().size()][CAPACITY];
        stateSlots = kinetics.stateSlots;
    }

    void enter(int lane, Population population, double stopDay) {
        double[] own = population.slots();
        for (int slot = 0; slot < own.length; slot++) {
            slots[slot][lane] = own[slot];
        }
        for (int i = 0; i < population.wasTrue.length; i++) {
            slots[own.length + i][lane] = population.wasTrue[i] ? 1 : 0;
        }
        population.random.saveTo(random, lane);
        budget[lane] = population.budget;
        choice[lane] = population.choice;
        clock[lane] = population.clock;
        stop[lane] = stopDay;
        enteredAt[lane] = turn;
        soonestCheck = Math.min(soonestCheck, turn + population.stepsToCheck);
    }

    /** Brings the population's counts up to date, which is all that a row or a signal needs. */
    void showCounts(int lane, Population population) {
        double[] own = population.slots();
        for (int slot : stateSlots) {
            own[slot] = slots[slot][lane];
        }
    }

    void leave(int lane, Population population) {
        showCounts(lane, population);
        population.random.loadFrom(random, lane);
        population.budget = budget[lane];
        population.choice = choice[lane];
        population.clock = clock[lane];
        population.fired += turn - enteredAt[lane];
        population.stepsToCheck -= turn - enteredAt[lane];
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

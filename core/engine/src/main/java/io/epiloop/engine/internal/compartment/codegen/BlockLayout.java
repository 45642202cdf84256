package io.epiloop.engine.internal.compartment.codegen;

import io.epiloop.engine.internal.compartment.codegen.LoopPlan.Place;
import io.epiloop.engine.internal.compartment.codegen.LoopPlan.Spread;
import io.epiloop.engine.internal.compartment.vector.Kernels;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Where a block of events lies in its array. Each count that changes, the clock, the total rate and the random numbers have a
 * <em>history</em>: a row of lanes for the state before each of the block's events, and one for the state after the last. The other
 * columns and the constants follow.
 */
final class BlockLayout {
    /** The events of one lane in a block. A power of two. */
    static final int EVENTS = 16;

    /** So many go side by side that one's next event seldom waits for its last. */
    private static final int VECTORS = 8;

    /** Keeps the histories from lying a multiple of 4 kB apart, where the processor would take a load to depend on a store. */
    private static final int PADDING = 40;

    /** Lanes in a vector. */
    final int width;

    final int lanes;
    /** The slots that have a history, and the offset of each. */
    final int[] counts;

    final int[] countOffsets;
    final int clock;
    final int total;
    final int budget;
    final int choice;

    /** By column of the {@link LaneModel}, for those without a history that the loop reads. */
    final Map<Integer, Integer> steadyOffsets = new TreeMap<>();

    private final Map<Integer, Integer> histories = new HashMap<>();
    private final Map<Double, Integer> constants = new LinkedHashMap<>();
    private int length;

    BlockLayout(EventFormulas formulas, int width) {
        this.width = width;
        this.lanes = VECTORS * width;
        this.counts = formulas.counts;
        this.budget = newHistory(formulas.budget);
        this.choice = newHistory(formulas.choice);
        this.total = newHistory(-1);
        this.clock = newHistory(formulas.clock);
        this.countOffsets = Arrays.stream(counts).map(this::newHistory).toArray();
    }

    private int newHistory(int column) {
        int offset = take((EVENTS + 1) * lanes + PADDING);
        histories.put(column, offset);
        return offset;
    }

    private int take(int cells) {
        length += cells;
        return length - cells;
    }

    Place column(int column) {
        Integer history = histories.get(column);
        return history != null
                ? new Place(Spread.BY_EVENT, history)
                : new Place(Spread.BY_LANE, steadyOffsets.computeIfAbsent(column, unused -> take(lanes)));
    }

    /** Where a column with a history has its value after an event. */
    Place next(int column) {
        return new Place(Spread.BY_EVENT, Objects.requireNonNull(histories.get(column)) + lanes);
    }

    Place totals() {
        return new Place(Spread.BY_EVENT, total);
    }

    Place constant(double value) {
        return new Place(Spread.CONSTANT, constants.computeIfAbsent(value, unused -> take(width)));
    }

    Place newScratch() {
        return new Place(Spread.BY_LANE, take(lanes));
    }

    /** The random numbers are drawn for all rows but the first. The totals are not needed until then. */
    Kernels.Draws draws(int base) {
        return new Kernels.Draws(lanes, base + budget + lanes, base + choice + lanes, base + total);
    }

    int length() {
        return length;
    }

    /** The block starts at index 0, and has room to move up by less than a vector. */
    double[] newCells() {
        double[] cells = new double[length + width];
        constants.forEach((value, offset) -> Arrays.fill(cells, offset, offset + width, value));
        return cells;
    }
}

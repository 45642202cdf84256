package io.epiloop.engine.internal.compartment.codegen;

import static io.epiloop.engine.internal.compartment.codegen.BlockLayout.EVENTS;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.vector.Kernels;
import io.epiloop.engine.internal.compartment.vector.LaneModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The lanes of the generated path, with the state before each event of the latest block. A replicate can therefore be read at any of
 * those events afterwards, or taken back to it, and no event needs a test.
 */
final class EventBlock {
    /** {@link #firstEventFrom} needs a block of four times four events. */
    private static final int QUARTER = EVENTS / 4;

    private final BlockLayout layout;
    private final Kernels kernels;
    private final Stage[] stages;
    private final AlignmentSearch alignment;
    private final double[] cells;
    private final int lanes;
    private final int[] steadyColumns;
    private final int[] steadyOffsets;

    /** The generators after they drew the block's first row, and after its last. */
    private long[] random;

    private long[] randomAtEnd;

    /** The index at which the block starts. */
    private int base;

    private Kernels.Draws draws;

    EventBlock(BlockLayout layout, Kernels kernels, List<Stage> stages) {
        this.layout = layout;
        this.kernels = kernels;
        this.stages = stages.toArray(Stage[]::new);
        this.draws = layout.draws(0);
        this.alignment = new AlignmentSearch(layout.width);
        this.cells = layout.newCells();
        this.lanes = layout.lanes;
        this.steadyColumns = layout.steadyOffsets.keySet().stream()
                .mapToInt(column -> column)
                .toArray();
        this.steadyOffsets = layout.steadyOffsets.values().stream()
                .mapToInt(offset -> offset)
                .toArray();
        this.random = new long[4 * lanes];
        this.randomAtEnd = new long[4 * lanes];
    }

    /** Fires the next block, from where the last one ended, in the first {@code used} lanes. */
    void fire(int used) {
        int start = alignment.start();
        if (start != base) {
            System.arraycopy(cells, base, cells, start, layout.length());
            base = start;
            draws = layout.draws(base);
        }
        boolean isTimed = alignment.isSearching();
        long began = isTimed ? System.nanoTime() : 0;
        drawAndFire(used);
        alignment.fired(isTimed ? System.nanoTime() - began : 0);
    }

    private void drawAndFire(int used) {
        long[] old = random;
        random = randomAtEnd;
        randomAtEnd = old;
        carryOver(layout.budget);
        carryOver(layout.choice);
        carryOver(layout.clock);
        for (int offset : layout.countOffsets) {
            carryOver(offset);
        }
        kernels.draw(random, randomAtEnd, cells, draws, used, EVENTS);
        boolean isOneLoop = stages.length == 1 && used == lanes;
        int step = isOneLoop ? EVENTS * lanes : lanes;
        for (int from = base; from < base + EVENTS * lanes; from += step) {
            for (Stage stage : stages) {
                stage.run(cells, base, from, from + (isOneLoop ? step : used));
            }
        }
    }

    private void carryOver(int history) {
        System.arraycopy(cells, base + history + EVENTS * lanes, cells, base + history, lanes);
    }

    /** Puts a replicate into a lane, for the next block. */
    void enter(int lane, CompartmentReplicate replicate) {
        int at = place(lane, EVENTS);
        double[] slots = replicate.slots();
        for (int i = 0; i < layout.counts.length; i++) {
            cells[layout.countOffsets[i] + at] = slots[layout.counts[i]];
        }
        for (int i = 0; i < steadyColumns.length; i++) {
            cells[base + steadyOffsets[i] + lane] = LaneModel.column(replicate, steadyColumns[i]);
        }
        cells[layout.clock + at] = replicate.clock;
        cells[layout.budget + at] = replicate.budget;
        cells[layout.choice + at] = replicate.choice;
        replicate.random.saveTo(randomAtEnd, lane);
    }

    /** Moves a replicate to another lane, for the next block. */
    void move(int from, int to) {
        IntStream.concat(IntStream.of(layout.clock, layout.budget, layout.choice), Arrays.stream(layout.countOffsets))
                .forEach(history -> cells[history + place(to, EVENTS)] = cells[history + place(from, EVENTS)]);
        for (int offset : steadyOffsets) {
            cells[base + offset + to] = cells[base + offset + from];
        }
        for (int word = 0; word < randomAtEnd.length; word += lanes) {
            randomAtEnd[word + to] = randomAtEnd[word + from];
        }
    }

    /** The time of an event, counted from 0 in the block. It is infinite or NaN from the first event on that the lane could not fire. */
    double time(int lane, int event) {
        return cells[layout.clock + place(lane, event + 1)];
    }

    /** The bits of times are in the same order as the times, and those of NaN come last once its sign is cleared. */
    long timeBits(int lane, int event) {
        return bitsAt(layout.clock + place(lane, event + 1));
    }

    /** The time that an event would have, even if it is in doubt. */
    double candidateTime(int lane, int event) {
        int at = place(lane, event);
        return cells[layout.clock + at] + cells[layout.budget + at] / cells[layout.total + at];
    }

    double total(int lane, int event) {
        return cells[layout.total + place(lane, event)];
    }

    /** The first event that does not come before a day. The block's last must be such a one. */
    int firstEventFrom(int lane, double day) {
        // Two rounds of three independent reads wait less for each other than the four rounds of a bisection.
        long bits = Double.doubleToRawLongBits(day);
        int first = layout.clock + place(lane, 1);
        int quarter = QUARTER * lanes;
        int quarters = countBefore(bits, first + quarter - lanes, quarter);
        return QUARTER * quarters + countBefore(bits, first + quarter * quarters, lanes);
    }

    /** How many of three evenly spaced times come before a day. */
    private int countBefore(long dayBits, int first, int stride) {
        return (int) (((bitsAt(first) - dayBits) >>> 63)
                + ((bitsAt(first + stride) - dayBits) >>> 63)
                + ((bitsAt(first + 2 * stride) - dayBits) >>> 63));
    }

    private long bitsAt(int cell) {
        return Double.doubleToRawLongBits(cells[cell]) & Long.MAX_VALUE;
    }

    /** A count's value before an event is {@code cells()[historyOf(slot) + place(lane, event)]}, until the next block. */
    double[] cells() {
        return cells;
    }

    /** Negative if no transition changes the slot. */
    int historyOf(int slot) {
        int found = Arrays.binarySearch(layout.counts, slot);
        return found < 0 ? found : layout.countOffsets[found];
    }

    int place(int lane, int event) {
        return base + event * lanes + lane;
    }

    /** Copies the counts at a place into a replicate's slots. */
    void showCounts(int place, double[] slots) {
        int[] counts = layout.counts;
        int[] offsets = layout.countOffsets;
        for (int i = 0; i < counts.length; i++) {
            slots[counts[i]] = cells[offsets[i] + place];
        }
    }

    /** Gives a replicate the state that its lane had before an event, or after the block. */
    void leave(int lane, int event, CompartmentReplicate replicate) {
        int at = place(lane, event);
        showCounts(at, replicate.slots());
        replicate.clock = cells[layout.clock + at];
        replicate.budget = cells[layout.budget + at];
        replicate.choice = cells[layout.choice + at];
        replicate.random.loadFrom(random, lane);
        replicate.random.skip(2 * event);
    }
}

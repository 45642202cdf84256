package io.epiloop.engine.internal.compartment.codegen;

import static io.epiloop.engine.internal.compartment.codegen.BlockLayout.EVENTS;

import io.epiloop.engine.internal.compartment.vector.LaneQueue.Ticket;
import io.epiloop.engine.internal.loop.ReplicateState;
import io.epiloop.engine.internal.loop.RowBuffer;
import io.epiloop.engine.internal.loop.RowCells;
import io.epiloop.expression.Expr;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows off an {@link EventBlock} at stops where nothing else happens, without a call to the closed loop. A small model has only
 * a few events for each row, so these loops work on lists of lanes, and have no branch that the processor would mispredict.
 */
final class QuietRows {
    private final EventBlock block;
    private final boolean hasDoubts;
    private final ReplicateState[] states;
    private final int[] positions;

    // For each lane: the next row, the first that its replicate has not been told of, and the first that is not quiet.
    private final int[] nextRows;
    private final int[] untoldRows;
    private final int[] endRows;

    /** The day of each lane's next quiet row, or infinity. */
    private final double[] days;

    /** The lanes with a row to write. One that has another joins the end again. */
    private final int[] due;

    private final RowCells cells;
    private @Nullable RowBuffer rows;

    /** The history that each column of a row copies. Null if some column is anything else. */
    private int @Nullable [] histories;

    QuietRows(EventBlock block, int lanes, boolean hasDoubts) {
        this.block = block;
        this.hasDoubts = hasDoubts;
        this.states = new ReplicateState[lanes];
        this.positions = new int[lanes];
        this.nextRows = new int[lanes];
        this.untoldRows = new int[lanes];
        this.endRows = new int[lanes];
        this.days = new double[lanes];
        this.due = new int[4 * lanes];
        this.cells = new RowCells(due.length);
        Arrays.fill(days, Double.POSITIVE_INFINITY);
    }

    /** Takes on the quiet stops that a lane's replicate has ahead. Returns the day on which the lane needs other attention. */
    double follow(int lane, Ticket ticket) {
        ReplicateState state = ticket.course().state();
        int quiet = state.quietStops(ticket.limit());
        if (quiet == 0) {
            return ticket.stop();
        }
        RowBuffer own = state.rows();
        if (rows != own) {
            rows = own;
            int[] found = Arrays.stream(own.origins()).map(block::historyOf).toArray();
            histories = Arrays.stream(found).allMatch(history -> history >= 0) ? found : null;
        }
        states[lane] = state;
        positions[lane] = state.position();
        nextRows[lane] = state.nextRow();
        untoldRows[lane] = nextRows[lane];
        endRows[lane] = nextRows[lane] + quiet;
        days[lane] = own.day(nextRows[lane]);
        return Math.min(state.dayAfterQuietStops(quiet), ticket.limit());
    }

    /** Tells a lane's replicate of the rows that have been written. */
    void tell(int lane) {
        if (nextRows[lane] > untoldRows[lane]) {
            states[lane].skipQuietStops(nextRows[lane] - untoldRows[lane]);
            untoldRows[lane] = nextRows[lane];
        }
    }

    /** Leaves a lane's further stops to the closed loop. */
    void release(int lane) {
        tell(lane);
        days[lane] = Double.POSITIVE_INFINITY;
    }

    /** Writes the quiet rows that the latest block has passed. It skips a lane that met a bad rate or a doubt. */
    void record() {
        RowBuffer buffer = rows;
        if (buffer == null) {
            return;
        }
        int count = 0;
        for (int lane = 0; lane < days.length; lane++) {
            due[count] = lane;
            count += isDue(lane);
        }
        while (count > 0) {
            int done = 0;
            for (; done < count && count < due.length; done++) {
                int lane = due[done];
                int row = nextRows[lane]++;
                cells.positions()[done] = positions[lane];
                cells.rows()[done] = row;
                cells.places()[done] = block.place(lane, block.firstEventFrom(lane, days[lane]));
                days[lane] = row + 1 < endRows[lane] ? buffer.day(row + 1) : Double.POSITIVE_INFINITY;
                due[count] = lane;
                count += isDue(lane);
            }
            write(buffer, done);
            count -= done;
            System.arraycopy(due, done, due, 0, count);
        }
    }

    /** 1 if the lane's last event is not before its next quiet row, and else 0. It compares bits, as the block does. */
    private int isDue(int lane) {
        long infinity = Double.doubleToRawLongBits(Double.POSITIVE_INFINITY);
        long last = block.timeBits(lane, EVENTS - 1);
        long day = Double.doubleToRawLongBits(days[lane]);
        long latest = hasDoubts ? infinity - 1 : infinity;
        return (int) (~((last - day) | (latest - last) | (infinity - 1 - day)) >>> 63);
    }

    private void write(RowBuffer buffer, int count) {
        if (histories != null) {
            buffer.record(cells, count, block.cells(), histories);
            return;
        }
        for (int i = 0; i < count; i++) {
            double[] slots = states[due[i]].replicate().slots();
            slots[Expr.TIME] = buffer.day(cells.rows()[i]);
            block.showCounts(cells.places()[i], slots);
            buffer.record(cells.positions()[i], cells.rows()[i], slots);
        }
    }
}

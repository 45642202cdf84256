package io.epiloop.engine.internal.compartment.codegen;

import static io.epiloop.engine.internal.compartment.codegen.BlockLayout.EVENTS;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.vector.LaneModel;
import io.epiloop.engine.internal.compartment.vector.LaneQueue;
import io.epiloop.engine.internal.compartment.vector.LaneQueue.Ticket;
import io.epiloop.engine.internal.compartment.vector.LaneQueue.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Runs replicates through an {@link EventBlock}. After each block, a lane that has passed stops attends to them from its history. One
 * that must leave is taken back to that event, and loses the rest of the block.
 */
final class BlockRunner {
    private static final int BLOCKS_BETWEEN_COUNTS = LaneQueue.STEPS_BEFORE_CHECK / EVENTS;

    private final CompiledModel model;
    private final boolean hasDoubts;
    private final EventBlock block;
    private final QuietRows quietRows;
    private final @Nullable Ticket[] tickets;

    /** The day from which each lane needs more than a quiet row. */
    private final double[] stops;

    /** What {@link #events} was when each lane's replicate was last told of its own. */
    private final long[] countedUntil;

    /** The events that every lane has fired, with those of the latest block. */
    private long events;

    private int used;

    /** No lane from this one on is in use. */
    private int reach;

    BlockRunner(LaneModel model, EventBlock block, int lanes) {
        this.model = model.model;
        this.hasDoubts = model.hasDoubts();
        this.block = block;
        this.quietRows = new QuietRows(block, lanes, hasDoubts);
        this.tickets = new Ticket[lanes];
        this.stops = new double[lanes];
        this.countedUntil = new long[lanes];
    }

    /** Runs the queue's replicates as far as they go. */
    void run(LaneQueue queue) {
        for (int lane = 0; lane < tickets.length; lane++) {
            refill(lane, queue);
        }
        closeGaps();
        for (long blocks = 1; used > 0; blocks++) {
            events += EVENTS;
            block.fire(reach);
            quietRows.record();
            for (int lane = 0; lane < reach; lane++) {
                if (!(block.time(lane, EVENTS - 1) < stops[lane])) {
                    attend(lane, queue);
                }
            }
            if (blocks % BLOCKS_BETWEEN_COUNTS == 0) {
                countAll(queue);
                closeGaps();
            }
            model.tick();
        }
    }

    private void attend(int lane, LaneQueue queue) {
        Ticket ticket = tickets[lane];
        if (ticket == null) {
            return;
        }
        quietRows.release(lane);
        for (double stop = ticket.stop(); !(block.time(lane, EVENTS - 1) < stop); stop = ticket.stop()) {
            int event = block.firstEventFrom(lane, stop);
            double time = block.time(lane, event);
            double next = hasDoubts ? block.candidateTime(lane, event) : time;
            block.showCounts(block.place(lane, event), ticket.replicate().slots());
            Verdict verdict = LaneQueue.pass(ticket, next, block.total(lane, event), time > next);
            if (verdict != Verdict.STAYS) {
                leave(lane, event, ticket, queue, verdict);
                return;
            }
        }
        stops[lane] = quietRows.follow(lane, ticket);
    }

    /** Brings the replicates up to date for reports of progress, and takes out those that are due for a look at their pace. */
    private void countAll(LaneQueue queue) {
        for (int lane = 0; lane < tickets.length; lane++) {
            Ticket ticket = tickets[lane];
            // A replicate that has just entered has not been in the latest block.
            if (ticket != null && countedUntil[lane] < events) {
                count(lane, ticket.replicate(), EVENTS);
                quietRows.tell(lane);
                if (ticket.replicate().stepsToCheck <= LaneQueue.STEPS_BEFORE_CHECK) {
                    quietRows.release(lane);
                    leave(lane, EVENTS, ticket, queue, Verdict.NEEDS_PLAIN_STEP);
                }
            }
        }
    }

    /** Moves replicates down into empty lanes, so that the last few of a run take fewer vectors. They must have been counted. */
    private void closeGaps() {
        for (int gap = 0, lane = used; lane < tickets.length; lane++) {
            Ticket ticket = tickets[lane];
            if (ticket != null) {
                while (tickets[gap] != null) {
                    gap++;
                }
                tickets[lane] = null;
                tickets[gap] = ticket;
                countedUntil[gap] = events;
                quietRows.release(lane);
                stops[gap] = quietRows.follow(gap, ticket);
                block.move(lane, gap);
            }
        }
        reach = used;
    }

    private void count(int lane, CompartmentReplicate replicate, int inLatestBlock) {
        long more = events - EVENTS + inLatestBlock - countedUntil[lane];
        replicate.fired += more;
        replicate.stepsToCheck -= more;
        countedUntil[lane] += more;
    }

    private void leave(int lane, int event, Ticket ticket, LaneQueue queue, Verdict verdict) {
        block.leave(lane, event, ticket.replicate());
        count(lane, ticket.replicate(), event);
        queue.takeBack(ticket, verdict);
        used--;
        refill(lane, queue);
    }

    /** Only the replicate that has just left can join the queue, so a lane that finds it empty is not needed again. */
    private void refill(int lane, LaneQueue queue) {
        Ticket ticket = queue.poll();
        tickets[lane] = ticket;
        if (ticket != null) {
            used++;
            countedUntil[lane] = events;
            stops[lane] = quietRows.follow(lane, ticket);
            block.enter(lane, ticket.replicate());
        }
    }
}

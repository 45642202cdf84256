package io.epiloop.engine.internal.compartment.vector;

import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.vector.LaneQueue.Ticket;
import io.epiloop.engine.internal.compartment.vector.LaneQueue.Verdict;

/**
 * The vector path from tables: Gillespie's direct method for many replicates side by side, with no branch per event. Any model takes
 * the same loops.
 *
 * <p>Every turn fires one transition in every lane, so no lane waits for another. A lane whose next event lies beyond a stop records
 * its rows on the spot and fires all the same. A replicate that must leave does so before the turn is fired, and the lane is refilled.
 */
public final class LaneRunner {
    private final CompiledModel model;
    private final Kernels kernels;
    private final Lanes lanes;
    private final LaneRates rates;
    private final LaneChanges changes;
    /** How many of the last choices are in doubt. */
    private final int doubts;

    private final Ticket[] tickets = new Ticket[Lanes.CAPACITY];
    private final int[] due = new int[Lanes.CAPACITY];
    /** Lanes in use are the first ones. */
    private int used;

    public LaneRunner(LaneModel model, Kernels kernels) {
        this.model = model.model;
        this.kernels = kernels;
        this.rates = new LaneRates(model);
        this.changes = new LaneChanges(this.model, rates.size(), kernels.width());
        this.lanes = new Lanes(model, rates);
        this.doubts = model.hasDoubts() ? rates.size() - this.model.size() : 0;
    }

    /** Runs the queue's replicates as far as they go. */
    public void run(LaneQueue queue) {
        for (Ticket ticket; used < Lanes.CAPACITY && (ticket = queue.poll()) != null; used++) {
            enter(used, ticket);
        }
        while (used > 0) {
            turn(queue);
        }
    }

    private void turn(LaneQueue queue) {
        model.tick();
        int n = used;
        rates.choose(kernels, lanes, n);
        long vectorsDue = kernels.schedule(lanes, doubts, n);
        int vacated = vectorsDue == 0 ? 0 : attend(vectorsDue, n, queue);
        changes.fire(kernels, lanes, n);
        kernels.draw(lanes.random, lanes.random, lanes.draws, Lanes.DRAWS, n, 1);
        lanes.endTurn();
        // Refill from the highest lane down, so that the lane that is moved into a gap is never one that was vacated.
        while (vacated > 0) {
            refill(due[--vacated], queue);
        }
        if (lanes.takeCheck()) {
            for (int lane = 0; lane < used; lane++) {
                while (lane < used && lanes.isNearCheck(lane, tickets[lane].replicate())) {
                    leave(lane, queue, Verdict.NEEDS_PLAIN_STEP);
                    refill(lane, queue);
                }
            }
        }
    }

    /** Lists the lanes that were vacated in {@link #due}, and returns their number. */
    private int attend(long vectorsDue, int n, LaneQueue queue) {
        int width = kernels.width();
        int count = 0;
        for (long left = vectorsDue; left != 0; left &= left - 1) {
            int first = Long.numberOfTrailingZeros(left) * width;
            for (int lane = first; lane < Math.min(n, first + width); lane++) {
                due[count] = lane;
                // Counts the lane if next − stop has no sign bit, which also holds for NaN. A branch here could not be
                // predicted.
                count += (int) (~Double.doubleToLongBits(lanes.next[lane] - lanes.stop[lane]) >>> 63);
            }
        }
        int vacated = 0;
        for (int i = 0; i < count; i++) {
            int lane = due[i];
            lanes.showCounts(lane, tickets[lane].replicate());
            double next = lanes.clock[lane] + lanes.draws[lane] / lanes.total[lane];
            Verdict verdict = LaneQueue.pass(tickets[lane], next, lanes.total[lane], lanes.next[lane] > next);
            if (verdict == Verdict.STAYS) {
                lanes.stop[lane] = tickets[lane].stop();
            } else {
                leave(lane, queue, verdict);
                due[vacated++] = lane;
            }
        }
        return vacated;
    }

    private void leave(int lane, LaneQueue queue, Verdict verdict) {
        lanes.leave(lane, tickets[lane].replicate());
        queue.takeBack(tickets[lane], verdict);
    }

    private void refill(int lane, LaneQueue queue) {
        Ticket ticket = queue.poll();
        if (ticket != null) {
            enter(lane, ticket);
        } else if (lane < --used) {
            tickets[lane] = tickets[used];
            lanes.move(used, lane);
        }
    }

    private void enter(int lane, Ticket ticket) {
        tickets[lane] = ticket;
        lanes.enter(lane, ticket.replicate(), ticket.stop());
    }
}

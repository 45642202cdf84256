package io.epiloop.engine.internal.compartment.vector;

import io.epiloop.engine.Course;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/**
 * The vector path: Gillespie's direct method for many replicates side by side, with no branch per event.
 *
 * <p>Every turn fires one transition in every lane, so no lane waits for another. A lane whose next event lies beyond
 * a stop records its rows on the spot and fires all the same. For anything else (a decision, a model event, a bad
 * rate, the end) the replicate leaves before the turn is fired, the plain path sees to it, and the lane is refilled.
 */
public final class LaneRunner {
    private final CompiledModel model;
    private final Kernels kernels;
    private final Lanes lanes;
    private final LaneRates rates;
    private final LaneChanges changes;
    private final Deque<Course> ready = new ArrayDeque<>();
    private final Course[] courses = new Course[Lanes.CAPACITY];
    private final int[] due = new int[Lanes.CAPACITY];
    /** Lanes in use are the first ones. */
    private int used;

    public LaneRunner(CompiledModel model, Kernels kernels) {
        this.model = model;
        this.kernels = kernels;
        this.rates = new LaneRates(model);
        this.changes = new LaneChanges(model, rates.size(), kernels.width());
        this.lanes = new Lanes(model, rates);
    }

    public void run(List<Course> all) {
        for (Course course : all) {
            if (course.day() > 0 || plainlyToNextStop(course)) {
                queue(course);
            }
        }
        for (; used < Lanes.CAPACITY && !ready.isEmpty(); used++) {
            enter(used, ready.remove());
        }
        while (used > 0) {
            turn();
        }
    }

    private void turn() {
        model.tick();
        int n = used;
        rates.choose(kernels, lanes, n);
        long vectorsDue = kernels.schedule(lanes, n);
        int vacated = vectorsDue == 0 ? 0 : attend(vectorsDue, n);
        changes.fire(kernels, lanes, n);
        kernels.draw(lanes, n);
        lanes.endTurn();
        // Refill from the highest lane down, so that the lane that is moved into a gap is never one that was vacated.
        while (vacated > 0) {
            refill(due[--vacated]);
        }
        if (lanes.takeCheck()) {
            checkPaces();
        }
    }

    private void checkPaces() {
        for (int lane = 0; lane < used; lane++) {
            CompartmentReplicate replicate = (CompartmentReplicate) courses[lane].replicate();
            lanes.leave(lane, replicate);
            if (replicate.stepsToCheck == 0) {
                replicate.checkPace();
            }
            enter(lane, courses[lane]);
        }
    }

    private void queue(Course course) {
        while (!rates.admits(course.replicate().slots())) {
            if (!plainlyToNextStop(course)) {
                return;
            }
        }
        ready.add(course);
    }

    /** Lists the lanes that were vacated in {@link #due}, and returns their number. */
    private int attend(long vectorsDue, int n) {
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
            if (!passStops(due[i], lanes.total[due[i]])) {
                due[vacated++] = due[i];
            }
        }
        return vacated;
    }

    /** Returns whether the replicate stays in its lane. */
    private boolean passStops(int lane, double total) {
        Course course = courses[lane];
        CompartmentReplicate replicate = (CompartmentReplicate) course.replicate();
        replicate.hazard = total;
        lanes.showCounts(lane, replicate);
        boolean ordinary = Double.isFinite(total);
        while (ordinary && lanes.next[lane] >= course.day()) {
            ordinary = course.day() != replicate.nextChangeDay();
            replicate.slots()[Expr.TIME] = course.day();
            if (ordinary && !course.pass()) {
                lanes.leave(lane, replicate);
                return false;
            }
        }
        if (ordinary) {
            lanes.stop[lane] = course.day();
            return true;
        }
        lanes.leave(lane, replicate);
        model.events.settle(replicate, replicate.clock);
        if (plainlyToNextStop(course)) {
            queue(course);
        }
        return false;
    }

    private static boolean plainlyToNextStop(Course course) {
        course.replicate().advanceTo(course.day());
        return course.pass();
    }

    private void refill(int lane) {
        if (!ready.isEmpty()) {
            enter(lane, ready.remove());
        } else if (lane < --used) {
            lanes.leave(used, (CompartmentReplicate) courses[used].replicate());
            enter(lane, courses[used]);
        }
    }

    private void enter(int lane, Course course) {
        courses[lane] = course;
        lanes.enter(lane, (CompartmentReplicate) course.replicate(), course.day());
    }
}

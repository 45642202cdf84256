package io.epiloop.engine.internal.compartment.vector;

import io.epiloop.engine.Course;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.DirectStepper;
import io.epiloop.expression.Expr;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The replicates of one run of the vector path that are not in a lane, and what happens to a replicate at its stops.
 *
 * <p>A replicate stays in its lane for rows and signals. For anything else (a decision, a model event, a candidate in doubt, a bad
 * rate, the end) it leaves, the plain path takes one step, and it queues again.
 */
public final class LaneQueue {
    /** A replicate that may fire its events in a lane until the limit. */
    public record Ticket(Course course, CompartmentReplicate replicate, double limit) {
        /** The lane needs attention once its next event is not before this day. */
        public double stop() {
            return Math.min(course.day(), limit);
        }
    }

    /** What becomes of a replicate whose next event is not before its stop. */
    public enum Verdict {
        STAYS,
        /** It has ended, pauses, or waits for a decision. */
        WAITS,
        NEEDS_PLAIN_STEP
    }

    /** The plain path takes the last steps before a look at a replicate's pace. A lane may fire this many events between two looks at its count. */
    public static final int STEPS_BEFORE_CHECK = 512;

    private final LaneModel model;
    private final Deque<Ticket> ready = new ArrayDeque<>();
    private final Iterator<Course> unstarted;

    public LaneQueue(LaneModel model, List<Course> courses) {
        this.model = model;
        this.unstarted = courses.iterator();
    }

    /** The next replicate for a lane, or null if none is left. */
    public @Nullable Ticket poll() {
        while (ready.isEmpty() && unstarted.hasNext()) {
            Course course = unstarted.next();
            CompartmentReplicate replicate = (CompartmentReplicate) course.replicate();
            if (!model.isLike(replicate.model())) {
                course.run();
            } else if (course.day() > 0 || stepPlainly(course, replicate)) {
                add(course, replicate);
            }
        }
        return ready.poll();
    }

    /** Takes the next replicate some steps further on the plain path. Returns their number, or 0 if no replicate is left. */
    public int stepPlainly(int mostSteps) {
        Ticket ticket = poll();
        for (int steps = 1; ticket != null; steps++) {
            if (!stepPlainly(ticket.course(), ticket.replicate())) {
                return steps;
            }
            if (steps == mostSteps) {
                add(ticket.course(), ticket.replicate());
                return steps;
            }
        }
        return 0;
    }

    /**
     * Takes a replicate through the stops before its next event. Its counts must be up to date.
     *
     * @param next the time of that event
     * @param total its total rate; NaN if a rate is negative or a condition has changed
     */
    public static Verdict pass(Ticket ticket, double next, double total, boolean isInDoubt) {
        Course course = ticket.course();
        CompartmentReplicate replicate = ticket.replicate();
        if (!Double.isFinite(total)) {
            return Verdict.NEEDS_PLAIN_STEP;
        }
        replicate.hazard = total;
        for (double day = course.day(); next >= day; day = course.day()) {
            if (day >= ticket.limit() || day == replicate.nextChangeDay()) {
                return Verdict.NEEDS_PLAIN_STEP;
            }
            replicate.slots()[Expr.TIME] = day;
            if (!course.pass()) {
                return Verdict.WAITS;
            }
        }
        return isInDoubt || next >= ticket.limit() ? Verdict.NEEDS_PLAIN_STEP : Verdict.STAYS;
    }

    /** Takes back a replicate that has left its lane. */
    public void takeBack(Ticket ticket, Verdict verdict) {
        if (verdict == Verdict.WAITS) {
            return;
        }
        CompartmentReplicate replicate = ticket.replicate();
        replicate.model().events.settle(replicate, replicate.clock);
        if (stepPlainly(ticket.course(), replicate)) {
            add(ticket.course(), replicate);
        }
    }

    private void add(Course course, CompartmentReplicate replicate) {
        do {
            double limit = model.limit(replicate);
            if (limit > replicate.clock && replicate.stepsToCheck > STEPS_BEFORE_CHECK) {
                ready.add(new Ticket(course, replicate, limit));
                return;
            }
        } while (stepPlainly(course, replicate));
    }

    /** Takes one step, or passes one stop. Returns whether the replicate may run on. */
    private static boolean stepPlainly(Course course, CompartmentReplicate replicate) {
        double day = course.day();
        if (day > 0 && !((DirectStepper) replicate.stepper()).advance(replicate, day, 1)) {
            return true;
        }
        replicate.arriveAt(day);
        return course.pass();
    }
}

package io.epiloop.engine.compartment;

import io.epiloop.engine.Course;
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
final class LaneRunner {
    private final Kinetics kinetics;
    private final Kernels kernels;
    private final Lanes lanes;
    private final LaneRates rates;
    private final Deque<Course> ready = new ArrayDeque<>();
    private final Course[] courses = new Course[Lanes.CAPACITY];
    private final int[] due = new int[Lanes.CAPACITY];
    /** Lanes in use are the first ones. */
    private int used;

    LaneRunner(Kinetics kinetics, Kernels kernels) {
        this.kinetics = kinetics;
        this.kernels = kernels;
        this.lanes = new Lanes(kinetics);
        this.rates = new LaneRates(kinetics, lanes, kernels);
    }

    void run(List<Course> all) {
        for (Course course : all) {
            if (course.day() > 0 || plainlyToNextStop(course)) {
                ready.add(course);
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
        kinetics.tick();
        int n = used;
        double[] total = rates.evaluate(n);
        int dueCount = kernels.schedule(lanes, total, due, n);
        int vacated = dueCount == 0 ? 0 : attend(dueCount, total);
        fire(n);
        kernels.uniform(lanes.random, lanes.budget, n);
        kernels.uniform(lanes.random, lanes.choice, n);
        kernels.negativeLog(lanes.budget, n);
        lanes.endTurn();
        // From the top, so that the lane that fills a gap is never itself vacated.
        while (vacated > 0) {
            refill(due[--vacated]);
        }
        if (lanes.takeCheck()) {
            checkPaces();
        }
    }

    private void checkPaces() {
        for (int lane = 0; lane < used; lane++) {
            Population population = (Population) courses[lane].replicate();
            lanes.leave(lane, population);
            if (population.stepsToCheck == 0) {
                population.checkPace();
            }
            enter(lane, courses[lane]);
        }
    }

    private void fire(int n) {
        for (int j = 0; j < kinetics.size(); j++) {
            int[] changed = kinetics.changed[j];
            double[] deltas = kinetics.deltas[j];
            double[] below = rates.sumBefore(j);
            double[] above = rates.sumBefore(j + 1);
            int done = 0;
            if (changed.length >= 2 && deltas[0] == -1 && deltas[1] == 1) {
                kernels.move(lanes.threshold, below, above, lanes.slots[changed[0]], lanes.slots[changed[1]], n);
                done = 2;
            }
            for (int i = done; i < changed.length; i++) {
                kernels.add(lanes.threshold, below, above, lanes.slots[changed[i]], deltas[i], n);
            }
        }
    }

    /** Leaves the lanes that were vacated at the front of {@link #due}, and returns their number. */
    private int attend(int dueCount, double[] total) {
        int vacated = 0;
        for (int i = 0; i < dueCount; i++) {
            if (!passStops(due[i], total[due[i]])) {
                due[vacated++] = due[i];
            }
        }
        return vacated;
    }

    /** Returns whether the replicate stays in its lane. */
    private boolean passStops(int lane, double total) {
        Course course = courses[lane];
        Population population = (Population) course.replicate();
        population.hazard = total;
        lanes.showCounts(lane, population);
        boolean ordinary = total < Double.POSITIVE_INFINITY;
        while (ordinary && lanes.next[lane] >= course.day()) {
            ordinary = course.day() != population.nextChangeDay();
            population.slots()[Expr.TIME] = course.day();
            if (ordinary && !course.pass()) {
                lanes.leave(lane, population);
                return false;
            }
        }
        if (ordinary) {
            lanes.stop[lane] = course.day();
            return true;
        }
        lanes.leave(lane, population);
        kinetics.events.settle(population, population.clock);
        if (plainlyToNextStop(course)) {
            ready.add(course);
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
            lanes.leave(used, (Population) courses[used].replicate());
            enter(lane, courses[used]);
        }
    }

    private void enter(int lane, Course course) {
        courses[lane] = course;
        lanes.enter(lane, (Population) course.replicate(), course.day());
    }
}

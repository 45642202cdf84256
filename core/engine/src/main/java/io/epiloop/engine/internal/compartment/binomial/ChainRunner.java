package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.engine.Course;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Keeps the lanes full. A replicate keeps its lane from stop to stop, until it ends, pauses or waits for a decision. */
public final class ChainRunner {
    /** Fewer lanes spend more time between the loops, and more gain nothing. */
    public static final int MOST_LANES = 64;

    private final StepGrid grid;
    private final ChainLanes lanes;
    private final Course[] courses;

    private final Deque<Course> ready = new ArrayDeque<>();
    private int used;

    private ChainRunner(CompiledModel model, StepKernels kernels, int capacity) {
        this.grid = new StepGrid(model.simulation.stepDays());
        this.lanes = new ChainLanes(model, kernels, capacity);
        this.courses = new Course[capacity];
    }

    /** For one replicate at a time, on the plain path. */
    public static ChainRunner alone(CompiledModel model) {
        return new ChainRunner(model, new PlainStepKernels(), 1);
    }

    /** With lanes for up to so many replicates, on the vector path if the model's options ask for it and the JVM has it. */
    public static ChainRunner sideBySide(CompiledModel model, int replicates) {
        StepKernels kernels = StepKernels.choose(model.options.vector() && replicates > 1);
        int vectors = (Math.min(MOST_LANES, replicates) + kernels.width() - 1) / kernels.width();
        return new ChainRunner(model, kernels, Math.max(1, vectors) * kernels.width());
    }

    /** Takes one replicate's steps up to a day. */
    public void advance(CompartmentReplicate replicate, double day) {
        while (replicate.clock < day) {
            lanes.put(0, replicate, grid.leg(replicate.clock, day));
            lanes.run(1);
        }
    }

    /** Runs each course as far as it goes. */
    public void run(List<Course> all) {
        for (Course course : all) {
            if (replicate(course).clock < course.day() || passStop(course)) {
                ready.add(course);
            }
        }
        while (used > 0 || !ready.isEmpty()) {
            fill();
            lanes.run(used);
            for (int lane = used - 1; lane >= 0; lane--) {
                Course course = courses[lane];
                if (replicate(course).clock == course.day() && !passStop(course)) {
                    vacate(lane);
                }
            }
        }
    }

    /** A course whose leg has another number of steps than the first one's waits for a later turn. */
    private void fill() {
        long steps = 0;
        int tries = ready.size();
        for (int lane = 0; lane < lanes.capacity() && (lane < used || tries-- > 0); ) {
            if (lane == used) {
                courses[used++] = ready.remove();
            }
            Course course = courses[lane];
            StepGrid.Leg leg = grid.leg(replicate(course).clock, course.day());
            steps = lane == 0 ? leg.steps() : steps;
            if (leg.steps() == steps) {
                lanes.put(lane, replicate(course), leg);
                lane++;
            } else {
                ready.add(course);
                vacate(lane);
            }
        }
    }

    private void vacate(int lane) {
        courses[lane] = courses[--used];
    }

    private static boolean passStop(Course course) {
        course.replicate().advanceTo(course.day());
        return course.pass();
    }

    private static CompartmentReplicate replicate(Course course) {
        return (CompartmentReplicate) course.replicate();
    }
}

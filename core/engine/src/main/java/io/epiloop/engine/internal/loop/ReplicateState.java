package io.epiloop.engine.internal.loop;

import io.epiloop.engine.Course;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Variant;

/**
 * All that one replicate carries from one moment to the next: its epidemic, its signals' pipelines, its policies' holds
 * and memories, and its place on the timeline.
 *
 * <p>At each stop the events that are due fire, the signals are renewed, the policies decide, the events that the new
 * levers trigger fire, and the row is recorded. A pause comes between the signals and the decisions.
 */
public final class ReplicateState {
    private final ClosedLoop loop;
    private final int position;
    private final ClosedLoop.OwnModel model;
    private final ResumableReplicate replicate;
    private final ObservationProcess[] reporters;
    private final Holds[] holds;
    private final Course course = new Course(this);
    private int stop;
    private boolean isPaused;
    private boolean leversMoved;

    /** On day 0, before anything has happened. */
    ReplicateState(
            ClosedLoop loop,
            int position,
            ClosedLoop.OwnModel model,
            ResumableReplicate replicate,
            ObservationProcess[] reporters,
            Holds[] holds) {
        this.loop = loop;
        this.position = position;
        this.model = model;
        this.replicate = replicate;
        this.reporters = reporters;
        this.holds = holds;
    }

    /** Marks a copy as paused on the day that its replicate has reached. */
    ReplicateState paused() {
        stop = model.timeline().firstStopFrom(replicate.slots()[Expr.TIME]);
        isPaused = true;
        return this;
    }

    public int position() {
        return position;
    }

    ClosedLoop.OwnModel model() {
        return model;
    }

    public ResumableReplicate replicate() {
        return replicate;
    }

    ObservationProcess reporter(int signal) {
        return reporters[signal];
    }

    Holds holds(int group) {
        return holds[group];
    }

    public Course course() {
        return course;
    }

    /** The day of the stop that it is at, or is on its way to. */
    double stopDay() {
        return model.timeline().day(stop);
    }

    public double nextDay() {
        return Math.min(stopDay(), loop.pauseDay());
    }

    /** To be called with the replicate at {@link #nextDay}. Returns whether it may run on. */
    public boolean arrive() {
        loop.countStop(replicate.slots().length);
        double day = nextDay();
        if (day == Math.rint(day)) {
            loop.quantities().report(reporters, replicate.slots());
        }
        isPaused = day == loop.pauseDay();
        return !isPaused && !mustAsk() && leave();
    }

    public RowBuffer rows() {
        return loop.rows();
    }

    /**
     * How many of the next stops come before a day, and only record a row. An engine may write those rows itself, from {@link
     * #nextRow} on, and then {@link #skipQuietStops}.
     */
    public int quietStops(double before) {
        return model.timeline().quietStops(stop, Math.min(before, loop.pauseDay()));
    }

    public int nextRow() {
        return model.timeline().row(stop);
    }

    /** What {@link #nextDay} will be after some quiet stops. */
    public double dayAfterQuietStops(int count) {
        return Math.min(model.timeline().day(stop + count), loop.pauseDay());
    }

    public void skipQuietStops(int count) {
        if (count > 0) {
            stop += count;
            replicate.slots()[Expr.TIME] = model.timeline().day(stop - 1);
        }
    }

    /** Ends a pause. Returns whether the controller has to be asked before the replicate can {@link #leave}. */
    public boolean resume() {
        isPaused = false;
        if (replicate.slots()[Expr.TIME] != stopDay()) {
            followLevers();
            return false;
        }
        boolean asks = mustAsk();
        if (!asks) {
            leave();
        }
        return asks;
    }

    private boolean mustAsk() {
        PolicyLink[] links = loop.links();
        boolean asks = false;
        for (int i = 0; i < links.length; i++) {
            asks |= links[i].observe(this, model.timeline().decision(i, stop));
        }
        return asks;
    }

    void move(int leverSlot, int switchesSlot, double value) {
        double[] slots = replicate.slots();
        if (slots[leverSlot] != value) {
            slots[leverSlot] = value;
            slots[switchesSlot]++;
            leversMoved = true;
        }
    }

    /** During a pause: moves a lever as a policy's decision would. The rates follow when it goes on. */
    public void move(Variant.Lever lever, double value) {
        move(lever.slot(), lever.switchesSlot(), value);
    }

    /** Finishes the stop, once any decisions are in. Returns false if it was the last. */
    public boolean leave() {
        followLevers();
        int row = model.timeline().row(stop++);
        if (row != Timeline.NONE) {
            loop.rows().record(position, row, replicate.slots());
        }
        return !hasEnded();
    }

    private void followLevers() {
        if (leversMoved) {
            leversMoved = false;
            replicate.leversMoved();
        }
    }

    public void renewStreams(long key) {
        replicate.renewStreams(key);
        for (ObservationProcess reporter : reporters) {
            reporter.renewStream(key);
        }
    }

    public boolean isPaused() {
        return isPaused;
    }

    public boolean hasEnded() {
        return stop == model.timeline().stops();
    }
}

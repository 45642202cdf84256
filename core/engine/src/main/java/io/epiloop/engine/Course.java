package io.epiloop.engine;

import io.epiloop.scenario.Variant;

/**
 * One replicate's way along the timeline. At each stop the events that are due fire, the signals are renewed, the policies decide, the events
 * that the new levers trigger fire, and the row is recorded.
 */
public final class Course {
    private final Replicate replicate;
    private final int position;
    private final Timeline timeline;
    private final Reporter[] reporters;
    private final PolicyLink[] links;
    private final Trajectories trajectories;
    private int stop;
    private boolean leversMoved;

    Course(
            Replicate replicate,
            int position,
            Timeline timeline,
            Reporter[] reporters,
            PolicyLink[] links,
            Trajectories trajectories) {
        this.replicate = replicate;
        this.position = position;
        this.timeline = timeline;
        this.reporters = reporters;
        this.links = links;
        this.trajectories = trajectories;
    }

    int position() {
        return position;
    }

    public Replicate replicate() {
        return replicate;
    }

    /** The day of the next stop. */
    public double day() {
        return timeline.day(stop);
    }

    /** Takes the replicate as far as it goes: to its end, or to a decision that it must wait for. */
    public void run() {
        do {
            replicate.advanceTo(day());
        } while (pass());
    }

    /** To be called with the replicate at {@link #day}. Returns false if it has ended or must wait for a decision. */
    public boolean pass() {
        for (Reporter reporter : reporters) {
            if (day() == Math.rint(day())) {
                reporter.report(replicate.slots());
            }
        }
        boolean waits = false;
        for (int i = 0; i < links.length; i++) {
            waits |= links[i].observe(position, timeline.decision(i, stop), day(), replicate.slots());
        }
        return !waits && leave();
    }

    void move(Variant.Lever lever, double value) {
        double[] slots = replicate.slots();
        if (slots[lever.slot()] != value) {
            slots[lever.slot()] = value;
            slots[lever.switchesSlot()]++;
            leversMoved = true;
        }
    }

    /** Finishes the stop, once any decisions are in. Returns false if it was the last. */
    boolean leave() {
        if (leversMoved) {
            leversMoved = false;
            replicate.leversMoved();
        }
        int row = timeline.row(stop++);
        if (row != Timeline.NONE) {
            trajectories.record(position, row, replicate.slots());
        }
        return !hasEnded();
    }

    boolean hasEnded() {
        return stop == timeline.stops();
    }
}

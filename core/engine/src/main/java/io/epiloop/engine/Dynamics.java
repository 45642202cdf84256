package io.epiloop.engine;

import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.stream.DoubleStream;

/** A model under one method, set up for one batch on one thread at a time. */
public interface Dynamics {
    /** The days on which the model or method must stop, besides those for rows and decisions. */
    DoubleStream stops();

    /** The replicate on day 0, before its events. The caller has set the levers among the slots. */
    Replicate start(int index, double[] slots);

    /** The dynamics of a replicate whose drawn parameters shape its model. Its course is still passed to this object's {@link #run}. */
    Dynamics of(Variant own);

    /** How many replicates should be under way at once. */
    default int wave(boolean controllerIsNear) {
        return Integer.MAX_VALUE;
    }

    /** Runs each course as far as it goes. Returns those that it left untouched for lack of memory, which never include the first. */
    List<Course> run(List<Course> courses);
}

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

    /** For a replicate that has a model of its own. This one still {@link #run}s it. */
    Dynamics of(Variant own);

    /** How many replicates should be under way at once. */
    default int wave(boolean controllerIsNear) {
        return Integer.MAX_VALUE;
    }

    /** {@link Course#run} for each. Returns any that it dropped instead for lack of memory, never the first; they start over later. */
    List<Course> run(List<Course> courses);
}

package io.epiloop.engine;

import java.util.List;
import java.util.stream.DoubleStream;

/** A model under one method, set up for one batch on one thread at a time. */
public interface Dynamics {
    /** The days on which the model or method must stop, besides those for rows and decisions. */
    DoubleStream stops();

    /** The replicate on day 0, before its events. The caller has set the levers among the slots. */
    Replicate start(int index, double[] slots);

    /** Takes each course as far as it goes: to its end, or to a decision that it must wait for. */
    default void run(List<Course> courses) {
        for (Course course : courses) {
            do {
                course.replicate().advanceTo(course.day());
            } while (course.pass());
        }
    }
}

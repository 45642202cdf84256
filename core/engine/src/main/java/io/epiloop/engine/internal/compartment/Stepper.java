package io.epiloop.engine.internal.compartment;

import io.epiloop.engine.Course;
import java.util.List;

/** A method of solving a compartment model. It holds scratch space only; all that lasts is in the {@link CompartmentReplicate}. */
public interface Stepper {
    /** Runs the transitions and conditional events up to the day. No timed event or step of a table comes before then. */
    void advance(CompartmentReplicate replicate, double day);

    /** Runs each course as far as it goes. A method may take them side by side. */
    default void run(List<Course> courses) {
        courses.forEach(Course::run);
    }

    /** A forecast for a whole replicate on one core, given how many transitions its people would make. */
    double secondsPerReplicate(double events);
}

package io.epiloop.engine.internal.compartment;

import io.epiloop.engine.Course;
import java.util.List;
import java.util.Optional;

/** A method of solving a compartment model. It holds scratch space only; all that lasts is in the {@link CompartmentReplicate}. */
public interface Stepper {
    /** Runs the transitions and conditional events up to the day. No timed event or step of a table comes before then. */
    void advance(CompartmentReplicate replicate, double day);

    /** Runs each course as far as it goes. A method may take them side by side. */
    default void run(List<Course> courses) {
        courses.forEach(Course::run);
    }

    /** In words, how this JVM takes the steps, if there is more than one way. */
    default Optional<String> path() {
        return Optional.empty();
    }

    /** A forecast for a whole replicate on one core, given how many transitions its people would make. */
    double secondsPerReplicate(double events);
}

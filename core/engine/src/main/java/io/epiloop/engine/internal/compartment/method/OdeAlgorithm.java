package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;

/** A way to integrate {@link OdeEquations}. */
interface OdeAlgorithm {
    /** To be called at each stop, so that no replicate's result depends on the one before. */
    void passStop();

    /**
     * Takes the replicate's counts from its clock to the end, or to the first change in an event's condition, and returns the
     * day that it reached. Throws Hipparchus's {@code MathRuntimeException} if the equations cannot be solved.
     */
    double integrate(CompartmentReplicate replicate, double end);
}

package io.epiloop.engine.internal.compartment;

/** A method of solving a compartment model. It holds scratch space only; all that lasts is in the {@link CompartmentReplicate}. */
public interface Stepper {
    /** Runs the transitions and conditional events up to the day. No timed event or step of a table comes before then. */
    void advance(CompartmentReplicate replicate, double day);

    /** A forecast for a whole replicate on one core, given how many transitions its people would make. */
    double secondsPerReplicate(double events);
}

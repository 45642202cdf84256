package io.epiloop.engine.compartment;

/** A method. It holds scratch space only; all that lasts is in the {@link Population}. */
interface Stepper {
    /** Runs the transitions and conditional events up to the day. No rate jumps before then. */
    void advance(Population population, double day);
}

package io.epiloop.engine;

/** The state of one simulated epidemic. */
public interface Replicate {
    /** What the variant's expressions read. The array stays the same, and the caller sets the levers in it. */
    double[] slots();

    /** Runs on to the day and fires the events due then. A stop that the dynamics did not ask for changes nothing. */
    void advanceTo(double day);

    /** Takes in levers that were set on the current day. */
    void leversMoved();

    /** How many transitions have fired. */
    long events();
}

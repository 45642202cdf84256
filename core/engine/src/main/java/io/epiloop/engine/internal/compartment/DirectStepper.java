package io.epiloop.engine.internal.compartment;

/** Gillespie's direct method on the plain path. The vector path hands it each step that is not an ordinary event. */
public interface DirectStepper extends Stepper {
    /** Returns false if the steps ran out before the day. */
    boolean advance(CompartmentReplicate replicate, double day, long steps);

    @Override
    default void advance(CompartmentReplicate replicate, double day) {
        advance(replicate, day, Long.MAX_VALUE);
    }

    /**
     * The day until which only transitions and model events change the weights of the replicate's next steps. It is not after the
     * replicate's clock if the next step needs the rates themselves.
     */
    double steadyUntil(CompartmentReplicate replicate);
}

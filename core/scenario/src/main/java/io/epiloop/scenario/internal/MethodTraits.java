package io.epiloop.scenario.internal;

import org.jspecify.annotations.Nullable;

/**
 * What the rest of epiloop needs to know about a method. Code asks for a trait, and never for a method by name.
 *
 * @param isStochastic whether it moves whole people by chance
 * @param tolerance null if it has no error control
 */
public record MethodTraits(
        boolean isStochastic, Stepping stepping, @Nullable Tolerance tolerance) {
    /** How it moves through time, which decides where a policy or a row may stop it without changing its results. */
    public enum Stepping {
        /** One transition at a time. It may be stopped anywhere. */
        EVENT_BY_EVENT,
        /** It chooses its steps, and ends one on each whole day and each row. */
        ADAPTIVE,
        /** It takes steps of {@code simulation.step}. */
        FIXED
    }

    /** The default of {@code simulation.tolerance}, and its range. */
    public record Tolerance(double usual, double least, double most) {}

    public static MethodTraits stochastic(Stepping stepping) {
        return new MethodTraits(true, stepping, null);
    }

    public static MethodTraits deterministic(Stepping stepping) {
        return new MethodTraits(false, stepping, null);
    }

    public MethodTraits withTolerance(double usual, double least, double most) {
        return new MethodTraits(isStochastic, stepping, new Tolerance(usual, least, most));
    }

    public boolean isEventByEvent() {
        return stepping == Stepping.EVENT_BY_EVENT;
    }

    public boolean isAdaptive() {
        return stepping == Stepping.ADAPTIVE;
    }

    /** Whether it is a Markov chain in discrete time, in which a rate that jumps within a step does not split it. */
    public boolean isChainBinomial() {
        return isStochastic && hasFixedSteps();
    }

    /** Whether {@code simulation.max_steps} applies, because chance decides how many steps it takes. */
    public boolean hasWorkLimit() {
        return isStochastic && !hasFixedSteps();
    }

    public boolean hasFixedSteps() {
        return stepping == Stepping.FIXED;
    }
}

package io.epiloop.scenario.internal.fit;

/** The law of an observation, given the state of the model. */
public enum Likelihood {
    POISSON,
    NEGATIVE_BINOMIAL,
    BINOMIAL,
    NORMAL,
    ROUNDED_NORMAL,

    /** Its spread is the standard deviation of the logarithm. */
    LOGNORMAL,
    EXACT;

    /** Whether a random share of such a count has a law of the same kind, with the mean or the chance scaled. */
    public boolean canBeThinned() {
        return this == POISSON || this == NEGATIVE_BINOMIAL || this == BINOMIAL;
    }

    public boolean isOfCounts() {
        return canBeThinned() || this == ROUNDED_NORMAL;
    }
}

package io.epiloop.scenario.internal;

/** The bounds on a scenario that follow from how epiloop works, and that no setting changes. */
public final class FixedLimits {
    /** The most days, day 0 included, for anything that stops or keeps a value on every whole day. */
    public static final int DAILY_STOPS = 100_001;

    public static final int EDGES = 250_000_000;
    /** The highest R0 of a network model. */
    public static final int ATTEMPTS_PER_CASE = 1000;

    public static final int EXPRESSION_SIZE = 100_000;
    /** Takes the place of the size under the sparse algorithm, where a shared part costs nothing more. */
    public static final int FACTORS = 1000;

    public static final int EXPRESSION_DEPTH = 800;
    /** The longest chain of names in which each uses one that is not yet worked out. */
    public static final int DEFINITION_DEPTH = 64;

    public static final int STAGES = 100;
    public static final int DIMENSIONS = 4;
    public static final int VALUES_PER_REPLICATE = 2_000_000;
    public static final int SPARSE_VALUES_PER_REPLICATE = 25_000_000;
    public static final int EULER_STEPS = 100_000_000;
    /** The most problems that are reported at once. */
    public static final int PROBLEMS = 100;

    private FixedLimits() {}
}

package io.epiloop.scenario.internal;

/** The bounds on a scenario that follow from how epiloop works, and that no setting changes. */
public final class FixedLimits {
    /** For whatever stops, or keeps something, on every whole day. */
    public static final int DAILY_STOPS = 100_001;

    public static final int EDGES = 250_000_000;
    public static final int ATTEMPTS_PER_CASE = 1000;
    public static final int EXPRESSION_SIZE = 100_000;
    public static final int EXPRESSION_DEPTH = 800;
    public static final int DEFINITION_DEPTH = 64;
    public static final int STAGES = 100;
    public static final int DIMENSIONS = 4;
    public static final int VALUES_PER_REPLICATE = 2_000_000;
    public static final int EULER_STEPS = 100_000_000;
    public static final int PROBLEMS = 100;

    private FixedLimits() {}
}

package io.epiloop.scenario;

/** The bounds that follow from how epiloop works, and so are fixed. {@link Limit} has the others. */
public final class Limits {
    /** Counts are doubles, which hold whole numbers exactly up to 2^53, about nine times this. */
    public static final double COUNT = 1e15;

    /** For whatever stops, or keeps something, on every whole day. */
    static final int DAILY_STOPS = 100_001;

    static final int EDGES = 250_000_000;
    static final int ATTEMPTS_PER_CASE = 1000;
    static final int EXPRESSION_SIZE = 100_000;
    static final int EXPRESSION_DEPTH = 800;
    static final int DEFINITION_DEPTH = 64;
    static final int STAGES = 100;
    static final int DIMENSIONS = 4;
    static final int VALUES_PER_REPLICATE = 2_000_000;
    static final int EULER_STEPS = 100_000_000;
    static final int PROBLEMS = 100;

    private Limits() {}
}

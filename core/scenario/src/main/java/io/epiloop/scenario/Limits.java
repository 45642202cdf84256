package io.epiloop.scenario;

/** The fixed bound on a count. {@link Limit} has the bounds that a setting can change. */
public final class Limits {
    /** Counts are doubles, which hold whole numbers exactly up to 2^53, about nine times this. */
    public static final double COUNT = 1e15;

    private Limits() {}
}

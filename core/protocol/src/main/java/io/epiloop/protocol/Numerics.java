package io.epiloop.protocol;

/** Which numbers this release computes. One run never mixes two versions. */
public final class Numerics {
    /** Raised by any change to the engine, the policies or the summaries that changes a bit of some result. */
    public static final int VERSION = 2;

    /** The built-in policies decide alike under every version from this one to {@link #VERSION}. */
    public static final int SAME_POLICIES_SINCE = 1;

    private Numerics() {}
}

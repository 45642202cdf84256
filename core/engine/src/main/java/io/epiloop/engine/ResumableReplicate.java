package io.epiloop.engine;

/** A replicate that an {@link Engine} can copy. */
public interface ResumableReplicate extends Replicate {
    /** Takes all further random numbers from streams that depend on the key alone. */
    void renewStreams(long key);
}

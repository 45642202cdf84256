package io.epiloop.engine.internal.loop;

import io.epiloop.engine.Replicate;

/** A replicate that an {@link Engine} can copy. */
public interface ResumableReplicate extends Replicate {
    /** Takes all further random numbers from streams that depend on the key alone. */
    void renewStreams(long key);
}

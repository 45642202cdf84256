package io.epiloop.engine.internal.loop;

import io.epiloop.engine.Replicate;

/** A replicate that an {@link Engine} can copy. */
public interface ResumableReplicate extends Replicate {
    /** Takes all further random numbers from streams that depend on the key alone. */
    void renewStreams(long key);

    /** How far it has been simulated, also between stops. It serves to show progress, and may lag a little. */
    double dayReached();
}

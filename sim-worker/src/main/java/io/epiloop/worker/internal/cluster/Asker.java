package io.epiloop.worker.internal.cluster;

import org.jspecify.annotations.Nullable;

/** A batch that asks for decisions. It learns here how its wait goes, and can end it. */
public interface Asker {
    /** Throws a {@link java.util.concurrent.CancellationException} if the batch is no longer wanted. */
    void checkWanted();

    /** @param controller the name of the external one that has fallen silent; empty for policy-controller; null when the wait is over */
    void waitsFor(@Nullable String controller);

    /** @param controller the name of an external one, or empty for policy-controller */
    void answeredBy(String controller);

    /** Whether the batch gives up its place in memory to another, after so long without a reply from this controller. */
    boolean givesWay(String controller, long silenceMs);
}

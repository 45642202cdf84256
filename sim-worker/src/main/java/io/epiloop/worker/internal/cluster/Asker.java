package io.epiloop.worker.internal.cluster;

import org.jspecify.annotations.Nullable;

/** A batch that asks for decisions. It learns here how its wait goes, and can end it. */
public interface Asker {
    /** Throws a {@link java.util.concurrent.CancellationException} if the batch is no longer wanted. */
    void checkWanted();

    /** Names the external controller that has fallen silent. The name is empty for policy-controller, and null once the wait is over. */
    void waitsFor(@Nullable String controller);

    /** Names the external controller that has answered. The name is empty for policy-controller. */
    void answeredBy(String controller);

    /** Whether the batch gives up its place in memory to another, after so long without a reply from this controller. */
    boolean givesWay(String controller, long silenceMs);
}

package io.epiloop.worker.internal.cluster;

import java.util.concurrent.CancellationException;

/** Ends the simulation of a batch that waits for a controller, because another batch needs its place in memory. */
public final class GaveWay extends CancellationException {
    private static final long serialVersionUID = 1L;

    private final transient Runnable waitForReplies;

    public GaveWay(Runnable waitForReplies) {
        this.waitForReplies = waitForReplies;
    }

    /** Goes on asking, and returns when the controller has answered, so that the batch can start again. */
    public void awaitController() {
        waitForReplies.run();
    }
}

package io.epiloop.analysis.internal.study;

import com.google.protobuf.ByteString;
import io.epiloop.protocol.Conclusion;
import java.util.List;
import java.util.Optional;

/**
 * An algorithm that learns from rounds of trials, and leaves it to its caller to simulate them. Each implementation can be built
 * again from what {@link #save} returned, and then goes on exactly as the original would have.
 */
interface Search {
    /** The trials to simulate next; empty once the search has ended. Asking changes nothing, so it can be repeated. */
    Optional<TrialRound> ask();

    /**
     * Takes the results of the round that {@link #ask} returns, and moves on to the next.
     *
     * @param values by trial, watched outcome and replicate
     */
    void tell(List<double[][]> values);

    /** What the search has found, once it has ended. */
    Conclusion conclusion();

    ByteString save();
}

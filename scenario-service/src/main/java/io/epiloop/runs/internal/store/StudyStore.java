package io.epiloop.runs.internal.store;

import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** What a run's study reads and writes between two rounds. Each call is a short transaction of its own. */
public interface StudyStore {
    /** A study's state, and the round that it asks for. */
    record SavedStudy(int round, byte[] state) {}

    /** The resolved scenario, as JSON. */
    String scenario(UUID run);

    /** Empty in a run's first round, and after its end. */
    Optional<SavedStudy> load(UUID run);

    /** The values of an outcome in the first {@code count} replicates of a variant or trial. Empty if any are missing. */
    Optional<double[]> outcome(UUID run, int variant, int outcome, int count);

    /**
     * Saves the state for a round, and in the same transaction drops the outcomes of all variants and trials but those given.
     *
     * @return false, with nothing changed, if the run is no longer in that round
     */
    boolean save(RoundId id, byte[] state, List<Integer> variantsStillNeeded);
}

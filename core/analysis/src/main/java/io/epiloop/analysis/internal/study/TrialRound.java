package io.epiloop.analysis.internal.study;

import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.function.Supplier;

/**
 * Trials that can run at the same time. A trial is a variant that is simulated for a search, and appears in no result.
 *
 * @param replicates of each trial
 * @param valuesEach how many numbers a replicate gives for each watched outcome
 * @param stage what the round is for, in words for the user
 * @param replicatesAfter a forecast of the replicates in the search's later rounds
 */
record TrialRound(List<Trial> trials, int replicates, int valuesEach, String stage, long replicatesAfter) {
    TrialRound(List<Trial> trials, int replicates, String stage, long replicatesAfter) {
        this(trials, replicates, 1, stage, replicatesAfter);
    }

    /**
     * One trial.
     *
     * @param variant built on demand, because taking a round's results does not need it
     * @param watched the positions of the outcomes that the search wants to be told
     */
    record Trial(Supplier<Variant> variant, List<Integer> watched) {}
}

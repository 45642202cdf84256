package io.epiloop.engine;

import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;

/** Chooses how many replicates make a batch. The choice changes no result. */
public final class BatchSize {
    private static final double TARGET_SECONDS = 1;
    /** 16 MB of recorded values. */
    private static final int MOST_VALUES = 2_000_000;

    /** In closed loop a batch's replicates all live at once. If everyone is infected, this is about 400 MB. */
    private static final double MOST_PEOPLE_IN_FLIGHT = 1 << 22;

    private static final int MOST_REPLICATES = 8192;
    /** Below this, vector lanes stand empty and a round trip to the controller carries too little. */
    private static final int FEWEST_WORTH_SHARING = 32;

    private BatchSize() {}

    /**
     * A power of two, so that batches line up with the blocks of the summaries.
     *
     * @param pieces how many batches the variant should make at least, if each is then still worth sending
     */
    public static int of(Variant variant, int pieces) {
        double seconds = Work.of(variant).seconds();
        double fewest = Math.min(FEWEST_WORTH_SHARING, 20 * TARGET_SECONDS / seconds);
        double shared = 2.0 * (variant.simulation().replicates() - 1) / pieces;
        double size = Math.max(fewest, Math.min(TARGET_SECONDS / seconds, shared));
        if (variant.model() instanceof NetworkModel network
                && !variant.policies().isEmpty()) {
            size = Math.min(size, MOST_PEOPLE_IN_FLIGHT / network.population());
        }
        return Integer.highestOneBit((int) Math.max(
                1, Math.min(size, Math.min(MOST_REPLICATES, MOST_VALUES / Work.values(variant)))));
    }
}

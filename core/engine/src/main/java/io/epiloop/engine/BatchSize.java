package io.epiloop.engine;

import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Variant;

/** Chooses how many replicates make a batch. The choice changes no result. */
public final class BatchSize {
    private static final int MOST_REPLICATES = 1 << 17;

    /** 16 MB of recorded values. */
    private static final int MOST_VALUES = 1 << 21;

    /** A smaller batch leaves vector lanes empty, and wastes its round trips to the controller. */
    private static final int FEWEST_WORTH_SHARING = 32;

    /** A network's forecast assumes that everyone is infected. Under a policy it may cost a hundredth of that, so batches start large. */
    private static final int NETWORKS_IN_CLOSED_LOOP = 128;

    /** Round trips to an external controller are the slowest, and a learning agent needs all its replicates under way together. */
    private static final int FOR_AN_EXTERNAL_CONTROLLER = 256;

    private BatchSize() {}

    /**
     * The size of a variant's first batches, from the forecast of its cost. It is a power of two, so that batches line up with the blocks of the summaries.
     *
     * @param pieces how many batches the replicates should make at least, if each is then still worth sending
     */
    public static int of(Variant variant, int replicates, int pieces, double targetSeconds) {
        if (variant.policies().stream().anyMatch(policy -> policy.external() != null)) {
            return Math.min(slice(variant), FOR_AN_EXTERNAL_CONTROLLER);
        }
        double seconds = Work.of(variant).seconds();
        double fewest = Math.min(FEWEST_WORTH_SHARING, 20 / seconds);
        double shared = 2.0 * (replicates - 1) / pieces;
        double size = targetSeconds / seconds;
        if (isNetworkInClosedLoop(variant)) {
            size = Math.max(size, Math.min(NETWORKS_IN_CLOSED_LOOP, 40 / seconds));
        }
        return Math.min(most(variant), near(Math.max(fewest, Math.min(size, shared))));
    }

    /** The largest batch whose outcomes and trajectories fit in memory together. */
    public static int most(Variant variant) {
        return variant.outputs().trajectories() > 0
                ? slice(variant)
                : near((double) MOST_VALUES / variant.outcomes().formulas().size());
    }

    /** The largest allowed size that is not above a number of replicates. */
    public static int near(double replicates) {
        return Integer.highestOneBit((int) Math.max(1, Math.min(replicates, MOST_REPLICATES)));
    }

    /** How many of a batch's replicates are simulated together, which bounds its memory. */
    public static int slice(Variant variant) {
        // For a network in closed loop, round trips cost as much as the simulation. Twice as many replicates halve
        // their number.
        return near(Math.min(4096, (isNetworkInClosedLoop(variant) ? 2.0 : 1.0) * MOST_VALUES / Work.values(variant)));
    }

    private static boolean isNetworkInClosedLoop(Variant variant) {
        return variant.model() instanceof NetworkModel && !variant.policies().isEmpty();
    }
}

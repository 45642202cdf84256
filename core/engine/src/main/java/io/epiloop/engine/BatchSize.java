package io.epiloop.engine;

import io.epiloop.engine.internal.CostModel;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.SignalSpec;
import io.epiloop.scenario.Variant;
import java.util.Map;
import java.util.TreeMap;

/** Chooses how many replicates make a batch. The choice changes no result. */
public final class BatchSize {
    private static final int MOST_REPLICATES = 1 << 17;

    /** 16 MB of recorded values. */
    private static final int MOST_VALUES = 1 << 21;

    /** 128 MB, for what the replicates of a slice and their policies carry from day to day. */
    private static final int MOST_STATE = 1 << 24;

    /** A slice may record and carry this many numbers, 256 MB at most, if fewer would leave vector lanes empty. */
    private static final int MOST_TO_FILL_LANES = 1 << 25;

    /** The replicates of a fitted network all pause on the last day of the data, and each keeps its people meanwhile. */
    private static final int MOST_PEOPLE_PAUSED = 1 << 21;

    private static final int FULL_LANES = 16;

    /** A replicate that records more is wide. The result of a batch of them holds each value, and so grows with the batch. */
    private static final int MOST_VALUES_OF_A_NARROW_REPLICATE = 1 << 16;

    private static final int MOST_VALUES_OF_A_WIDE_BATCH = 1 << 25;

    /** A smaller batch leaves vector lanes empty, and wastes its round trips to the controller. */
    private static final int FEWEST_WORTH_SHARING = 32;

    /** A network's forecast assumes that everyone is infected. Under a policy it may cost a hundredth of that, so batches start large. */
    private static final int NETWORKS_IN_CLOSED_LOOP = 128;

    /** Round trips to an external controller are the slowest, and a learning agent needs all its replicates under way together. */
    private static final int FOR_AN_EXTERNAL_CONTROLLER = 256;

    /** A round trip takes about 6 ms of the cluster's cores, so a batch should simulate this long between two. */
    private static final double SECONDS_BETWEEN_ROUND_TRIPS = 0.06;

    /** A replicate asks once a group of policies has held back this many observations. */
    private static final int MOST_HELD_BACK = 32_768;

    /** Plans cost far more than the epidemic, and one thread makes those of a batch in turn. So batches stay small. */
    private static final int MOST_WITH_PLANS = 32;

    private static final double LONGEST_BATCH_SECONDS = 20;
    private static final double LOCAL_BATCH_SECONDS = 1;

    private BatchSize() {}

    /**
     * The size of a variant's first batches, from the forecast of its cost. It is a power of two, so that batches line up with the blocks of the summaries.
     *
     * @param pieces how many batches the replicates should make at least, if each is then still worth sending
     */
    public static int of(Variant variant, int replicates, int pieces, double targetSeconds) {
        return of(variant, CostModel.guess(variant).seconds(), replicates, pieces, targetSeconds);
    }

    /** As {@link #of(Variant, int, int, double)}, for a caller that has the seconds of one replicate already. */
    public static int of(Variant variant, double seconds, int replicates, int pieces, double targetSeconds) {
        if (variant.policies().stream().anyMatch(policy -> policy.external() != null)) {
            return Math.min(slice(variant), FOR_AN_EXTERNAL_CONTROLLER);
        }
        double size = targetSeconds / seconds;
        if (CostModel.asksDaily(variant)) {
            double roundTrips = variant.policies().stream()
                    .mapToDouble(policy -> decisions(variant, policy))
                    .max()
                    .orElseThrow();
            double wanted = Math.min(LONGEST_BATCH_SECONDS, roundTrips * SECONDS_BETWEEN_ROUND_TRIPS) / seconds;
            size = Math.max(size, Math.min(slice(variant), wanted));
        }
        return bounded(variant, seconds, replicates, pieces, size);
    }

    /** For a run in one process, where a decision needs no round trip. */
    public static int local(Variant variant, double seconds, int replicates, int pieces) {
        return bounded(variant, seconds, replicates, pieces, LOCAL_BATCH_SECONDS / seconds);
    }

    private static int bounded(Variant variant, double seconds, int replicates, int pieces, double wanted) {
        double fewest = Math.min(FEWEST_WORTH_SHARING, LONGEST_BATCH_SECONDS / seconds);
        double shared = 2.0 * (replicates - 1) / pieces;
        if (CostModel.plansAhead(variant)) {
            return Math.min(most(variant), near(Math.min(shared, wanted)));
        }
        if (CostModel.runsFilters(variant)) {
            // A filter's own particles fill the lanes.
            fewest = 1;
        } else if (CostModel.drawsInLanes(variant)) {
            fewest = Math.max(FULL_LANES, Math.min(fewest, shared));
        } else if (!CostModel.firesInLanes(variant)) {
            // With no lanes to fill, a few slow replicates do better to spread over the threads.
            fewest = Math.min(fewest, Math.max(LOCAL_BATCH_SECONDS / seconds, (double) replicates / pieces));
        }
        double size = isNetworkInClosedLoop(variant)
                ? Math.max(wanted, Math.min(NETWORKS_IN_CLOSED_LOOP, 40 / seconds))
                : wanted;
        return Math.min(most(variant), near(Math.max(fewest, Math.min(size, shared))));
    }

    /** The largest batch whose outcomes and trajectories fit in memory together, and whose plans take one thread. */
    public static int most(Variant variant) {
        return Math.min(mostInMemory(variant), CostModel.plansAhead(variant) ? MOST_WITH_PLANS : MOST_REPLICATES);
    }

    private static int mostInMemory(Variant variant) {
        int values = Work.values(variant);
        if (variant.outputs().trajectories() > 0) {
            return slice(variant, values);
        }
        int most = near((double) MOST_VALUES / variant.outcomes().formulas().size());
        return values > MOST_VALUES_OF_A_NARROW_REPLICATE
                ? Math.min(most, Math.max(slice(variant, values), near((double) MOST_VALUES_OF_A_WIDE_BATCH / values)))
                : most;
    }

    /** The largest allowed size that is not above a number of replicates. */
    public static int near(double replicates) {
        return Integer.highestOneBit((int) Math.max(1, Math.min(replicates, MOST_REPLICATES)));
    }

    /**
     * How many of a batch's replicates are simulated together, which bounds its memory. It does not depend on the heap,
     * because two attempts at a batch must give the same bytes.
     */
    public static int slice(Variant variant) {
        return slice(variant, Work.values(variant));
    }

    private static int slice(Variant variant, int values) {
        double state = state(variant);
        // For a network in closed loop, round trips cost as much as the simulation. Twice as many replicates halve
        // their number.
        double fit = Math.min((isNetworkInClosedLoop(variant) ? 2.0 : 1.0) * MOST_VALUES / values, MOST_STATE / state);
        if (CostModel.drawsInLanes(variant)) {
            fit = Math.max(fit, Math.min(FULL_LANES, MOST_TO_FILL_LANES / (values + state)));
        }
        if (variant.origin().followsFit() && variant.model() instanceof NetworkModel network) {
            fit = Math.min(fit, (double) MOST_PEOPLE_PAUSED / network.population());
        }
        return near(Math.min(4096, fit));
    }

    /**
     * About how many numbers a replicate carries: its slots, the pipelines of its signals, and for each policy a hold
     * and the observations that it has not sent yet. A network's people are bounded by its engine.
     */
    private static double state(Variant variant) {
        double numbers = 2.0 * variant.model().slotCount();
        for (SignalSpec signal : variant.signals()) {
            numbers += 30 + signal.delay().length + 2 * signal.averageDays();
        }
        Map<String, Double> observationsByType = new TreeMap<>();
        for (PolicySpec policy : variant.policies()) {
            numbers += 10;
            observationsByType.merge(policy.type(), policy.signals().size() * decisions(variant, policy), Double::sum);
        }
        for (double observations : observationsByType.values()) {
            numbers += Math.min(observations, MOST_HELD_BACK);
        }
        return numbers;
    }

    private static double decisions(Variant variant, PolicySpec policy) {
        return variant.simulation().days() / policy.everyDays();
    }

    private static boolean isNetworkInClosedLoop(Variant variant) {
        return variant.model() instanceof NetworkModel && !variant.policies().isEmpty();
    }
}

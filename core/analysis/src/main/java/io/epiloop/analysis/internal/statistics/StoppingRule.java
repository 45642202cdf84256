package io.epiloop.analysis.internal.statistics;

import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.Objects;

/** When a variant has enough replicates for its precision. It looks only at the values, in index order. */
public final class StoppingRule {
    /** With fewer, a spread that happens to be small would stop a run whose interval is too narrow. */
    private static final int FEWEST = 64;

    private StoppingRule() {}

    /** As many as there are, if that is enough. */
    public static int replicatesWanted(Variant variant, double[] values) {
        Simulation.Precision precision =
                Objects.requireNonNull(variant.simulation().precision());
        Estimate estimate = Estimate.of(variant, precision.outcome(), values);
        int n = values.length;
        if (!Double.isFinite(estimate.mean()) || (n >= FEWEST && estimate.relative(n) <= precision.relative())) {
            return n;
        }
        double excess = estimate.relative(n) / precision.relative();
        double wanted = n * Math.max(1.1, Math.min(8, Double.isNaN(excess) ? 8 : 1.05 * excess * excess));
        return (int) Math.min(precision.mostReplicates(), FEWEST * Math.ceil(wanted / FEWEST));
    }
}

package io.epiloop.analysis.internal.statistics;

import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.Objects;

/** Decides how many replicates a variant needs for its precision. It looks only at their values, so timing cannot change the answer. */
public final class StoppingRule {
    /** With fewer replicates, a spread that is small by chance would often stop the run too early. */
    private static final int FEWEST = 64;

    private StoppingRule() {}

    /**
     * The total number of replicates to have after the next round; the present number if that is enough. An interval narrows with
     * √n, so the rule asks for n · (reached / wanted)² and 5% more. A round multiplies n by 1.1 to 8, rounded up to a multiple of 64.
     */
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

package io.epiloop.scenario;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The files that a scenario asks for beyond the usual ones.
 *
 * @param trajectories how many of each variant's replicates are written out whole
 */
public record Outputs(
        int trajectories, boolean parquet, @Nullable Hub hub) {
    /** The weekly sums follow the named outcomes, by target and then week. */
    public record Hub(String location, List<String> targets, int weeks, int samples) {}
}

package io.epiloop.scenario;

import io.epiloop.scenario.internal.HubLayout;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a scenario asks to be stored and written. Its choice of series is {@link Variant#series}.
 *
 * @param trajectories how many of each variant's replicates are written out whole
 * @param rowsApart 1 if every reported day is stored, 7 if every seventh, and so on
 */
public record Outputs(
        int trajectories, boolean parquet, @Nullable Hub hub, int rowsApart) {
    public Outputs(int trajectories, boolean parquet, @Nullable Hub hub) {
        this(trajectories, parquet, hub, 1);
    }

    /**
     * A submission to a forecast hub. Its weekly values follow the named outcomes, ordered by target and then by horizon.
     *
     * @param weeks how many whole weeks the simulation has
     */
    public record Hub(String location, List<String> targets, int weeks, int samples, HubLayout layout) {
        public Hub(String location, List<String> targets, int weeks, int samples) {
            this(location, targets, weeks, samples, HubLayout.standard(location, targets, weeks, samples));
        }
    }
}

package io.epiloop.scenario;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the command line changes in a scenario: parameters by name, and the replicates and seed of all variants. */
public record Overrides(
        Map<String, String> parameters,
        @Nullable Integer replicates,
        @Nullable Long seed) {
    public static final Overrides NONE = new Overrides(Map.of(), null, null);
}

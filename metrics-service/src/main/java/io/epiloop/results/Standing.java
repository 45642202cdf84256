package io.epiloop.results;

import io.epiloop.support.RunState;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** How far a run's results have come. */
public record Standing(
        UUID id,
        String name,
        RunState state,
        @Nullable String error,
        long replicates,
        long replicatesDone,
        long events,
        double simulationSeconds) {}

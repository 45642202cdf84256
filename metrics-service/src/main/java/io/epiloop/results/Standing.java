package io.epiloop.results;

import io.epiloop.support.RunState;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A run's progress as metrics-service sees it: its state, and how many of its replicates are stored. */
public record Standing(
        UUID id,
        String name,
        RunState state,
        @Nullable String error,
        long replicates,
        long replicatesDone,
        long events,
        double simulationSeconds) {}

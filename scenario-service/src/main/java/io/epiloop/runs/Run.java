package io.epiloop.runs;

import io.epiloop.support.RunState;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A run as the API shows it.
 *
 * @param replicatesDone those whose results are stored
 * @param replicatesSimulated the same, and each replicate under way by the share of its days that have been simulated
 */
public record Run(
        UUID id,
        String name,
        RunState state,
        @Nullable String error,
        @Nullable String stage,
        long replicates,
        long replicatesDone,
        double replicatesSimulated,
        Instant createdAt,
        @Nullable Instant finishedAt) {}

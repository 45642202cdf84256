package io.epiloop.runs;

import io.epiloop.support.RunState;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A run as the API shows it. */
public record Run(
        UUID id,
        String name,
        RunState state,
        @Nullable String error,
        @Nullable String stage,
        long replicates,
        long replicatesDone,
        Instant createdAt,
        @Nullable Instant finishedAt) {}

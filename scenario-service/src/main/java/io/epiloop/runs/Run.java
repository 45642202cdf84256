package io.epiloop.runs;

import io.epiloop.support.RunState;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jdbi.v3.core.mapper.reflect.JdbiConstructor;
import org.jspecify.annotations.Nullable;

/**
 * A run as the API shows it.
 *
 * @param replicatesDone those whose results are stored
 * @param replicatesSimulated the same, and each replicate under way by the share of its days that have been simulated
 * @param waitingFor what keeps an unfinished run from going on, such as "a worker; none is running"
 * @param notes sentences for its user, such as a warning of its cost; later ones are added at the end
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
        @Nullable Instant finishedAt,
        @Nullable String waitingFor,
        List<String> notes) {
    @JdbiConstructor
    public Run {
        notes = List.copyOf(notes);
    }

    /** A run that waits for nothing, and has no notes. */
    public Run(
            UUID id,
            String name,
            RunState state,
            @Nullable String error,
            @Nullable String stage,
            long replicates,
            long replicatesDone,
            double replicatesSimulated,
            Instant createdAt,
            @Nullable Instant finishedAt) {
        this(
                id,
                name,
                state,
                error,
                stage,
                replicates,
                replicatesDone,
                replicatesSimulated,
                createdAt,
                finishedAt,
                null,
                List.of());
    }
}

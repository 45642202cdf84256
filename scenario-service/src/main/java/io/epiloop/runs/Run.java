package io.epiloop.runs;

import io.epiloop.support.RunState;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A run as the API shows it.
 *
 * @param replicatesDone those whose results are stored
 * @param replicatesSimulated the same, and each replicate under way by the share of its days that have been simulated
 * @param waitingFor what keeps an unfinished run from going on, such as "a worker; none is running"
 * @param notes sentences for its user, such as a warning of its cost; later ones are added at the end
 * @param note the submitter's own text; empty if there is none
 * @param submittedBy the name of the submitter's token, or else what their client calls them
 * @param tokenName the named token that owns the run
 * @param changed the parameters that the submitter set, or that differ from the oldest run of the same name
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
        List<String> notes,
        String note,
        List<String> tags,
        @Nullable String submittedBy,
        @Nullable String tokenName,
        @Nullable Long seed,
        Map<String, String> changed) {}

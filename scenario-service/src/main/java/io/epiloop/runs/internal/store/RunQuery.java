package io.epiloop.runs.internal.store;

import io.epiloop.support.RunState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which runs to list, and in what order.
 *
 * @param words each must occur in the run's name, note, tags, submitter or changed parameters, or start its id
 * @param tags the run must have them all
 */
public record RunQuery(
        List<String> words,
        List<String> tags,
        @Nullable RunState state,
        @Nullable String submittedBy,
        Sort sort,
        boolean isDescending,
        int limit,
        int offset) {

    /** Runs that tie are listed newest first. */
    public enum Sort {
        CREATED_AT,
        NAME,
        STATE,
        SUBMITTED_BY,
        REPLICATES
    }
}

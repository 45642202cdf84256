package io.epiloop.results.internal.store;

import java.util.Map;
import java.util.UUID;

/** Identifies a variant's rows in every table: its run, and its position in the scenario, from 0. */
record VariantKey(UUID run, int position) {
    /** The condition that selects the variant's rows. */
    static final String WHERE = " where run_id = :run and variant = :variant";

    /** The values of the parameters {@code :run} and {@code :variant}. */
    Map<String, ?> parameters() {
        return Map.of("run", run, "variant", position);
    }

    /** The name of a lock on one part of the variant, such as a batch. */
    String lockName(Object part) {
        return run + "/" + position + "/" + part;
    }
}

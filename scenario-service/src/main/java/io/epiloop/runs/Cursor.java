package io.epiloop.runs;

import io.epiloop.engine.BatchSize;
import io.epiloop.scenario.Scenario;

/**
 * How far a run has been cut into batches. Batches are cut only as the window has room, so a run of any size is a few
 * rows.
 *
 * @param batchSize that of the variant's batches; it means nothing while {@code first} is 0
 */
record Cursor(int variant, int first, int batchSize) {
    boolean isAtEnd(Scenario scenario) {
        return variant == scenario.variants().size();
    }

    /** With the batch size chosen, if a variant starts here. The variants together should fill the window. */
    Cursor sized(Scenario scenario, int window) {
        int pieces = (window - 1) / scenario.variants().size() + 1;
        return first > 0
                ? this
                : new Cursor(variant, 0, BatchSize.of(scenario.variants().get(variant), pieces));
    }

    /** The replicates in the batch that starts here. */
    int count(Scenario scenario) {
        return Math.min(batchSize, replicates(scenario) - first);
    }

    Cursor next(Scenario scenario) {
        int end = first + count(scenario);
        return end == replicates(scenario) ? new Cursor(variant + 1, 0, 0) : new Cursor(variant, end, batchSize);
    }

    private int replicates(Scenario scenario) {
        return scenario.variants().get(variant).simulation().replicates();
    }
}

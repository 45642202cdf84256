package io.epiloop.runs.internal.store;

import io.epiloop.protocol.BatchId;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A run that is unfinished or has an unconfirmed notice, as it stood at one moment.
 *
 * @param hasNotice whether metrics-service has yet to confirm a notice
 * @param replicatesLeft the forecast of those that are not stored
 * @param controllers the external ones that its scenario names
 */
public record ActiveRun(
        UUID id,
        int restarts,
        boolean hasEnded,
        boolean hasNotice,
        boolean hasResults,
        long replicatesLeft,
        @Nullable String waitingFor,
        List<Controller> controllers,
        List<OpenBatch> batches) {

    /** The fingerprint is empty if the run is bound to no controller, or to one that gives none. */
    public record Controller(String name, String fingerprint, boolean answered) {}

    public BatchId idOf(OpenBatch batch) {
        return BatchId.newBuilder()
                .setRunId(id.toString())
                .setVariant(batch.variant())
                .setFirst(batch.first())
                .setCount(batch.count())
                .setRestarts(restarts)
                .build();
    }

    /**
     * Whether it needs an external controller, and none has answered it yet. A run with results is taken to be at a variant that
     * needs none, such as a baseline. Its batches say so themselves once they wait.
     */
    public boolean isUnanswered() {
        return !hasResults && !controllers.isEmpty() && controllers.stream().noneMatch(Controller::answered);
    }

    public long count(OpenBatch.Phase phase) {
        return batches.stream().filter(batch -> batch.phase() == phase).count();
    }
}

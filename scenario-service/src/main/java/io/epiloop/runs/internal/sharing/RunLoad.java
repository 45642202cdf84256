package io.epiloop.runs.internal.sharing;

import io.epiloop.protocol.BatchId;
import io.epiloop.runs.internal.store.ActiveRun;
import io.epiloop.runs.internal.store.OpenBatch;
import java.util.LinkedHashMap;
import java.util.Map;

/** A run's batches during one pass of the {@link Scheduler}. */
final class RunLoad {
    /**
     * A run is suspected of killing workers once so many have died on its open batches. They count together, or else a run that kills
     * with a different batch each time would stay unsuspected while its neighbours took the blame.
     */
    private static final int LOSSES_BEFORE_SUSPICION = 2;

    final ActiveRun run;
    final String id;

    /** Its place among the active runs, oldest first. */
    final int position;

    final boolean isUnanswered;
    final boolean isSuspected;

    /** In the order of their replicates, so that batches which are repeated go first. */
    final Map<BatchId, OpenBatch> ready = new LinkedHashMap<>();

    final Map<BatchId, Lease> computing = new LinkedHashMap<>();
    final Map<BatchId, Lease> waiting = new LinkedHashMap<>();
    int delivered;

    RunLoad(ActiveRun run, int position) {
        this.position = position;
        this.run = run;
        this.id = run.id().toString();
        this.isUnanswered = run.isUnanswered();
        this.isSuspected = run.batches().stream()
                        .flatMap(batch -> batch.lostWorkers().stream())
                        .distinct()
                        .count()
                >= LOSSES_BEFORE_SUSPICION;
    }

    /** Results that are not yet stored count, so that the workers do not outrun metrics-service. */
    int inFlight() {
        return computing.size() + delivered;
    }

    boolean waitsForController() {
        return isUnanswered || !waiting.isEmpty();
    }

    boolean competesForCores() {
        return !computing.isEmpty() || (!ready.isEmpty() && !waitsForController());
    }
}

package io.epiloop.runs.internal.store;

import io.epiloop.protocol.RunNotice.Kind;
import java.util.List;
import java.util.function.IntSupplier;

/** A round with given tasks, notice and batch sizes. */
record FixedPlan(List<RunStateMachine.ReplicateRange> tasks, Kind notice, IntSupplier least, IntSupplier measured)
        implements RunStateMachine.Plan {
    @Override
    public String stage() {
        return "";
    }

    @Override
    public long replicatesLeft() {
        return tasks.stream().mapToLong(task -> task.end() - task.first()).sum();
    }

    @Override
    public int forecastBatchSize(int task, int pieces) {
        return least.getAsInt();
    }

    @Override
    public int measuredBatchSize(int task) {
        return measured.getAsInt();
    }
}

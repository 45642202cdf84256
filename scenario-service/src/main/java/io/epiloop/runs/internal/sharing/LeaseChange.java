package io.epiloop.runs.internal.sharing;

import io.epiloop.protocol.BatchId;
import io.epiloop.runs.internal.store.RunStateMachine;

/** What the {@link Scheduler} has decided about a batch. A lease's number makes a change void if the batch has moved on meanwhile. */
public sealed interface LeaseChange {
    BatchId batch();

    /** Makes the change to the run, unless it is one that the caller has to publish or record itself. */
    default void applyTo(RunStateMachine machine) {}

    /** The worker gets the lease that follows {@code after}, and is sent the batch on its partition. */
    record Grant(BatchId batch, int after, String worker, int partition) implements LeaseChange {}

    /** The lease ends, and no worker was lost. */
    record Release(BatchId batch, int lease) implements LeaseChange {
        @Override
        public void applyTo(RunStateMachine machine) {
            machine.release(batch, lease);
        }
    }

    /** The lease ends, because its worker has fallen silent. */
    record Expire(BatchId batch, int lease) implements LeaseChange {
        @Override
        public void applyTo(RunStateMachine machine) {
            machine.expire(batch, lease);
        }
    }

    /** A worker that was counted as lost on the batch is alive. */
    record Survived(BatchId batch, String worker) implements LeaseChange {
        @Override
        public void applyTo(RunStateMachine machine) {
            machine.survived(worker);
        }
    }

    /** The worker's heartbeat says that it has begun the batch, and the database does not. */
    record Started(BatchId batch, int lease) implements LeaseChange {
        @Override
        public void applyTo(RunStateMachine machine) {
            machine.started(batch, lease);
        }
    }

    /** An external controller has answered the run for the first time. */
    record Answered(BatchId batch, String controller) implements LeaseChange {}

    /** The worker is told to drop a batch whose lease it no longer has. */
    record Revoke(BatchId batch, int lease, String worker, int partition) implements LeaseChange {}
}

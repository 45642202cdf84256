package io.epiloop.worker.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Progress.Heartbeat;
import io.epiloop.protocol.RunNotice;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LeaseHolderTest {
    private static final BatchId ID =
            BatchId.newBuilder().setRunId("run").setCount(8).build();
    private static final Progress END = Progress.newBuilder()
            .setEnded(Progress.Attempt.newBuilder().setBatch(ID))
            .build();

    private final List<Progress> sent = new ArrayList<>();
    private final List<Runnable> work = new ArrayList<>();
    private final LeaseHolder holder = new LeaseHolder(
            (topic, key, message) -> {
                sent.add((Progress) message);
                return CompletableFuture.completedFuture(null);
            },
            work::add,
            held -> held.isDropped() ? Optional.empty() : Optional.of(END),
            run -> {},
            () -> {});

    private void receive(int lease, boolean revoked) {
        holder.receive(
                Batch.newBuilder().setId(ID).setLease(lease).setRevoked(revoked).build());
    }

    private Heartbeat heartbeat() {
        holder.sendHeartbeat(Heartbeat.newBuilder()).join();
        return sent.remove(sent.size() - 1).getHeartbeat();
    }

    private List<Integer> leasesListed() {
        return heartbeat().getHoldingsList().stream()
                .map(Heartbeat.Holding::getLease)
                .toList();
    }

    @Test
    void aBatchIsListedUntilItEndsAndALaterLeaseDoesNotStartItAgain() {
        receive(1, false);
        receive(2, false);
        receive(1, false);
        receive(1, true);
        assertThat(leasesListed()).containsExactly(2);
        assertThat(work).hasSize(1);

        work.get(0).run();
        assertThat(sent).containsExactly(END);
        assertThat(leasesListed()).isEmpty();
    }

    @Test
    void aRevokedBatchCanBeLeasedAgainBeforeItsOldAttemptHasStopped() {
        receive(1, false);
        receive(1, true);
        receive(2, false);

        work.get(0).run();
        assertThat(sent).isEmpty();
        assertThat(leasesListed()).containsExactly(2);
    }

    @Test
    void theEndOfARunDropsItsBatches() {
        receive(1, false);
        holder.receive(RunNotice.newBuilder()
                .setRunId("another")
                .setKind(RunNotice.Kind.CANCELLED)
                .build());
        holder.receive(RunNotice.newBuilder()
                .setRunId("run")
                .setKind(RunNotice.Kind.FOUND)
                .build());
        assertThat(leasesListed()).hasSize(1);

        holder.receive(RunNotice.newBuilder()
                .setRunId("run")
                .setKind(RunNotice.Kind.CANCELLED)
                .build());
        assertThat(leasesListed()).isEmpty();
    }

    @Test
    void aWorkerThatLeavesSaysSoAndTakesNothing() {
        holder.leave();
        receive(1, false);

        assertThat(heartbeat().getLeaving()).isTrue();
        assertThat(work).isEmpty();
    }

    @Test
    void aBatchWithoutReplicatesIsABadRecord() {
        assertThatThrownBy(() -> holder.receive(
                        Batch.newBuilder().setId(ID.toBuilder().setCount(0)).build()))
                .isInstanceOf(IllegalArgumentException.class);
    }
}

package io.epiloop.worker.internal.cluster;

import static io.epiloop.worker.internal.cluster.FakeCluster.BATCH;
import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.Progress;
import io.epiloop.protocol.RunNotice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterViewTest {
    private final FakeCluster cluster = new FakeCluster();

    @ParameterizedTest
    @CsvSource({"FAILED, true", "CANCELLED, true", "DELETED, true", "OPENED, false", "FOUND, false"})
    void aRunEndsWhenItFailsOrIsCancelledOrDeleted(RunNotice.Kind kind, boolean hasEnded) {
        cluster.announce("run", kind);

        assertThat(cluster.view.hasEnded("run")).isEqualTo(hasEnded);
        assertThat(cluster.view.hasEnded("another run")).isFalse();
    }

    @Test
    void aWorkerIsLostIfItStartedAnAttemptAndNeverEndedIt() {
        cluster.workersDieOn(BATCH, 3);
        // Kafka may deliver the same announcements again.
        cluster.workersDieOn(BATCH, 3);
        cluster.view.update(Progress.newBuilder()
                .setEnded(Progress.Attempt.newBuilder().setBatch(BATCH).setWorker("worker 1"))
                .build());

        assertThat(cluster.view.workersLostOn(BATCH)).isEqualTo(2);
        assertThat(cluster.view.workersLostOn(BATCH.toBuilder().setFirst(0).build()))
                .isZero();
    }

    @Test
    void aStoredBatchIsClearedOfItsLossesAndIsNotStoredForARestartedRun() {
        cluster.workersDieOn(BATCH, 2);
        cluster.store(BATCH);

        assertThat(cluster.view.isStored(BATCH)).isTrue();
        assertThat(cluster.view.workersLostOn(BATCH)).isZero();
        assertThat(cluster.view.isStored(BATCH.toBuilder().setRestarts(1).build()))
                .isFalse();
    }
}

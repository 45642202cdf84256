package io.epiloop.runs.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress.Heartbeat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who gets a batch, and when it is sent again. All times are simulated. */
class LeaseRulesTest {
    private final SimulatedCluster cluster = new SimulatedCluster(1);

    @Test
    void aBatchThatItsWorkerNeverListsIsSentAgainAfterOneLease() {
        SimulatedWorker worker = cluster.addWorker(1);
        SimulatedRun run = cluster.submit(1, 1000);
        cluster.passUntil(() -> worker.batchesThatNeedMemory() == 1, 10);
        worker.revoke(run.snapshot().idOf(run.machine.open.get(0)), 1);

        // Two heartbeats are 2 s apart.
        assertThat(cluster.passUntil(() -> worker.batchesThatNeedMemory() == 1, 60))
                .isBetween((double) SimulatedCluster.LEASE_SECONDS, SimulatedCluster.LEASE_SECONDS + 4.0);
        assertThat(run.mostLosses).isZero();
    }

    @ParameterizedTest
    @CsvSource({"1, 1000", "2, 2000", "3, 4000", "7, 64000", "20, 64000"})
    void theWaitForAResultDoublesWithEachLeaseUpTo64Times(int leases, long waitMs) {
        OpenBatch batch = OpenBatch.ready(0, 0, 1, false);
        for (int i = 0; i < leases; i++) {
            batch = batch.leasedTo("worker");
        }

        assertThat(batch.delivered(0).isOverdue(1000, waitMs - 1)).isFalse();
        assertThat(batch.delivered(0).isOverdue(1000, waitMs)).isTrue();
    }

    @Test
    void aWorkerOfAnotherNumericsVersionGetsNoBatchAndTheRunSaysWhy() {
        SimulatedRun run = cluster.submit(1, 1);
        for (int second = 0; second < 5; second++) {
            cluster.pool.heard(Heartbeat.newBuilder()
                    .setWorker("newer")
                    .setThreads(1)
                    .setCapacity(6)
                    .setNumerics(Numerics.VERSION + 1)
                    .build());
            cluster.pass(1);
        }

        assertThat(run.machine.open).extracting(OpenBatch::lease).containsExactly(0);
        assertThat(run.wait.text()).contains("another numerics version");

        cluster.addWorker(1);
        assertThat(cluster.passUntil(run::isSettled, 60)).isFinite();
    }

    @Test
    void aNewRunTakesTheRoomOfAnotherAfterTwoSeconds() {
        cluster.addWorker(1);
        for (int i = 0; i < 6; i++) {
            cluster.submit(1, 1000);
        }
        cluster.pass(60);
        SimulatedRun newcomer = cluster.submit(1, 1);

        // The scheduler looks once a second, and the run's notice goes first.
        assertThat(cluster.passUntil(() -> newcomer.computedSeconds > 0, 60)).isBetween(2.0, 5.0);
    }
}

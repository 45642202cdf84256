package io.epiloop.worker.internal.batch;

import static io.epiloop.worker.internal.cluster.FakeCluster.BATCH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.engine.SimulationException;
import io.epiloop.worker.internal.cluster.FakeCluster;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PoisonBatchGuardTest {
    private final FakeCluster cluster = new FakeCluster();
    private final PoisonBatchGuard guard = new PoisonBatchGuard(cluster, cluster.view, 4, 5);

    @Test
    void anAttemptIsAnnouncedBeforeItsWorkAndEndsWithItsSeconds() {
        guard.attempt(BATCH, () -> {
            assertThat(cluster.view.workersLostOn(BATCH)).isOne();
            return 2.5;
        });

        assertThat(cluster.view.workersLostOn(BATCH)).isZero();
        assertThat(cluster.reports.get(1).getEnded().getBusySeconds()).isEqualTo(2.5);
        assertThat(cluster.reports.get(1).getEnded().getThreads()).isEqualTo(4);
    }

    @Test
    void aWorkerThatSurvivesAFailureIsNotLost() {
        assertThatThrownBy(() -> guard.attempt(BATCH, () -> {
                    throw new IllegalStateException("a bug");
                }))
                .hasMessage("a bug");
        assertThat(cluster.view.workersLostOn(BATCH)).isZero();
    }

    /** A limit below 3 counts as 3, so that a batch always has one attempt alone before it is given up. */
    @ParameterizedTest
    @CsvSource({"5, 5", "1, 3"})
    void aBatchIsGivenUpWhenTooManyWorkersHaveDiedOnIt(int limit, int losses) {
        PoisonBatchGuard limited = new PoisonBatchGuard(cluster, cluster.view, 4, limit);
        cluster.workersDieOn(BATCH, losses - 1);
        limited.attempt(BATCH, () -> 0);
        cluster.workersDieOn(BATCH, losses);

        assertThatThrownBy(() -> limited.attempt(BATCH, () -> 0))
                .isInstanceOf(SimulationException.class)
                .hasMessageContaining(losses + " workers died on this batch");
        assertThat(cluster.reports).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"1, 'suspect, neighbour'", "2, 'neighbour, suspect'"})
    void afterTwoLossesABatchWaitsUntilItCanRunAlone(int losses, String order) throws InterruptedException {
        cluster.workersDieOn(BATCH, losses);
        List<String> finished = new CopyOnWriteArrayList<>();
        List<Thread> suspect = new ArrayList<>();

        guard.attempt(BATCH.toBuilder().setFirst(0).build(), () -> {
            suspect.add(BackgroundThread.startUntilBlocked(() -> guard.attempt(BATCH, () -> {
                finished.add("suspect");
                return 0;
            })));
            finished.add("neighbour");
            return 0;
        });
        suspect.get(0).join();

        assertThat(String.join(", ", finished)).isEqualTo(order);
    }
}

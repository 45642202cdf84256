package io.epiloop.worker.internal.batch;

import static io.epiloop.worker.internal.cluster.FakeCluster.BATCH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress.NewsCase;
import io.epiloop.protocol.RunNotice;
import io.epiloop.support.Outage;
import io.epiloop.worker.internal.cluster.FakeCluster;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class BatchHandlerTest {
    private final FakeCluster cluster = new FakeCluster();
    private final Batch.Builder batch =
            Batch.newBuilder().setId(BATCH).setVariantName("early").setNumerics(Numerics.VERSION);

    private void handle(BatchHandler.Runner runner) {
        new BatchHandler(cluster, cluster.view, new PoisonBatchGuard(cluster, cluster.view, 1, 5), runner, () -> false)
                .handle(batch.build());
    }

    private void handle() {
        handle((taken, unwanted) -> 1);
    }

    private void failWith(RuntimeException failure) {
        handle((taken, unwanted) -> {
            throw failure;
        });
    }

    @Test
    void aBatchOfAnotherNumericsVersionIsRefusedAndNotSimulated() {
        batch.setNumerics(Numerics.VERSION + 1);
        handle();

        assertThat(cluster.kindsReported()).containsExactly(NewsCase.REFUSED);
    }

    @Test
    void aStoredBatchIsOnlyReportedAgain() {
        cluster.store(BATCH);
        handle();

        assertThat(cluster.kindsReported()).containsExactly(NewsCase.STORED);
    }

    @Test
    void aStoredBatchWithWatchedOutcomesIsSimulatedAgain() {
        cluster.store(BATCH);
        batch.addWatched(0);
        handle();

        assertThat(cluster.kindsReported()).containsExactly(NewsCase.STARTED, NewsCase.ENDED);
    }

    @Test
    void cancellingARunStopsItsBatchAndSkipsTheNextWithoutAFailure() {
        handle((taken, unwanted) -> {
            assertThat(unwanted.getAsBoolean()).isFalse();
            cluster.announce("run", RunNotice.Kind.CANCELLED);
            assertThat(unwanted.getAsBoolean()).isTrue();
            throw new CancellationException();
        });
        handle();

        assertThat(cluster.kindsReported()).containsExactly(NewsCase.STARTED, NewsCase.ENDED);
    }

    @Test
    void aFailedSimulationIsReportedWithItsVariantAndACauseOfBoundedLength() {
        failWith(new SimulationException("a rate is negative" + "!".repeat(10_000)));

        assertThat(cluster.reports.get(2).getFailed().getError())
                .contains("early", "a rate is negative")
                .hasSize(4000);
    }

    @Test
    void anOutageIsThrownForAnotherTryAndDoesNotFailTheRun() {
        assertThatThrownBy(() -> failWith(new Outage("away", null))).isInstanceOf(Outage.class);
        assertThat(cluster.kindsReported()).doesNotContain(NewsCase.FAILED);
    }

    @Test
    void aBatchWithoutReplicatesIsABadRecord() {
        batch.setId(BATCH.toBuilder().setCount(0));

        assertThatThrownBy(this::handle).isInstanceOf(IllegalArgumentException.class);
    }
}

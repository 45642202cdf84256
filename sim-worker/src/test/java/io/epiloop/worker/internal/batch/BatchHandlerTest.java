package io.epiloop.worker.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.Progress.NewsCase;
import io.epiloop.support.Outage;
import io.epiloop.support.internal.RecordSender;
import io.epiloop.worker.internal.cluster.GaveWay;
import io.epiloop.worker.internal.sharing.MemorySlots;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BatchHandlerTest {
    private final List<Progress> sent = new ArrayList<>();
    private final MemorySlots slots = new MemorySlots(2);
    private final Batch.Builder batch = Batch.newBuilder()
            .setId(BatchId.newBuilder().setRunId("run").setFirst(512).setCount(512))
            .setVariantName("early")
            .setLease(3)
            .setNumerics(Numerics.VERSION);
    private int attempts;

    private Optional<Progress> handle(BatchHandler.Runner runner) {
        RecordSender sender = (topic, key, message) -> {
            sent.add((Progress) message);
            return CompletableFuture.completedFuture(null);
        };
        BatchHandler.Runner counting = held -> {
            attempts++;
            return runner.run(held);
        };
        return new BatchHandler("worker", sender, slots, counting, 1, 5)
                .handle(new HeldBatch(batch.build(), 0, () -> {}));
    }

    private String errorOf(BatchHandler.Runner runner) {
        return handle(runner).orElseThrow().getFailed().getError();
    }

    @Test
    void theStartIsOnRecordBeforeTheWorkBeginsAndTheEndNamesTheLease() {
        Progress end = handle(held -> {
                    assertThat(sent).extracting(Progress::getNewsCase).containsExactly(NewsCase.STARTED);
                    held.renew(4);
                    return 1.5;
                })
                .orElseThrow();

        assertThat(sent.get(0).getStarted().getLease()).isEqualTo(3);
        assertThat(end.getEnded().getLease()).isEqualTo(4);
        assertThat(end.getEnded().getBusySeconds()).isEqualTo(1.5);
    }

    @Test
    void aBatchOfAnotherNumericsVersionIsNotSimulated() {
        batch.setNumerics(Numerics.VERSION + 1);
        assertThat(errorOf(held -> 1)).contains("numerics version");
        assertThat(attempts).isZero();
    }

    @Test
    void onlyRealLossesFailABatchHoweverOftenItWasLeased() {
        batch.setLease(50).setLosses(4);
        assertThat(handle(held -> 1).orElseThrow().hasEnded()).isTrue();

        batch.setLosses(5);
        assertThat(errorOf(held -> 1)).contains("replicates from 512: 5 workers died on this batch");
        assertThat(attempts).isEqualTo(1);
    }

    @Test
    void aDroppedBatchEndsWithoutAReport() {
        assertThat(handle(held -> {
                    held.drop();
                    held.checkWanted();
                    return 1;
                }))
                .isEmpty();
    }

    @Test
    void aFailedSimulationIsReportedWithItsVariantAndACauseOfBoundedLength() {
        assertThat(errorOf(held -> {
                    throw new SimulationException("a rate is negative" + "!".repeat(10_000));
                }))
                .contains("early", "a rate is negative")
                .hasSize(4000);
    }

    @Test
    void anOutageIsWaitedOutAndShownInTheHeartbeat() {
        Optional<Progress> end = handle(held -> {
            if (attempts == 1) {
                throw new Outage("cannot fetch a dataset", null);
            }
            assertThat(held.holding().getOutage()).isEqualTo("cannot fetch a dataset");
            return 1;
        });

        assertThat(end.orElseThrow().hasEnded()).isTrue();
    }

    @Test
    void aBatchThatGaveWayStartsAgainWhenItsControllerAnswers() {
        AtomicBoolean answered = new AtomicBoolean();
        Optional<Progress> end = handle(held -> {
            if (!answered.get()) {
                throw new GaveWay(() -> answered.set(true));
            }
            return 1;
        });

        assertThat(end.orElseThrow().hasEnded()).isTrue();
        assertThat(attempts).isEqualTo(2);
    }

    @Test
    void aBatchThatRunsOutOfMemoryBesideOthersIsTriedAgainAndAloneFailsWithAdvice() {
        MemorySlots.Slot other = slots.take("other", () -> false);

        assertThat(errorOf(held -> {
                    other.close();
                    throw new OutOfMemoryError("Java heap space");
                }))
                .contains("variant early", "ran out of memory", "-Xmx");
        assertThat(attempts).isEqualTo(2);
    }
}

package io.epiloop.runs.internal.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.BatchId;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BatchPaceTest {
    private final BatchPace pace = new BatchPace();

    @Test
    void runsShareThreeBatchesForEachThreadAndEachKeepsAtLeastOne() {
        pace.setWorkerThreads(8);

        assertThat(IntStream.of(1, 2, 3, 50).map(pace::window)).containsExactly(24, 12, 8, 8);
    }

    @Test
    void batchesLengthenSoThatALargeClusterEndsFourASecond() {
        pace.setWorkerThreads(4);
        assertThat(pace.batchSeconds()).isEqualTo(3);
        pace.setWorkerThreads(400);
        assertThat(pace.batchSeconds()).isEqualTo(100);
    }

    @Test
    void theMeasuredSizeIsThePowerOfTwoThatFitsABatchsTime() {
        UUID run = new UUID(0, 1);
        pace.setWorkerThreads(1);
        pace.timed(
                BatchId.newBuilder()
                        .setRunId(run.toString())
                        .setVariant(2)
                        .setCount(100)
                        .build(),
                1);
        assertThat(pace.measuredBatchSize(run, 2)).isEqualTo(256);
        assertThat(pace.measuredBatchSize(run, 3)).isZero();
    }
}

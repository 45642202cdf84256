package io.epiloop.runs.internal.scheduling;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.BatchId;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InFlightLimitTest {
    private final InFlightLimit limit = new InFlightLimit();

    @Test
    void runsShareThreeBatchesForEachThreadAndEachKeepsAtLeastOne() {
        limit.heardFrom("first", 6);
        limit.heardFrom("second", 2);
        limit.heardFrom("second", 2);
        assertThat(IntStream.of(1, 2, 3, 50).map(limit::perRun)).containsExactly(24, 12, 8, 8);
    }

    @Test
    void batchesLengthenSoThatALargeClusterEndsFourASecond() {
        limit.heardFrom("small", 4);
        assertThat(limit.batchSeconds()).isEqualTo(3);
        limit.heardFrom("large", 396);
        assertThat(limit.batchSeconds()).isEqualTo(100);
    }

    @Test
    void theMeasuredSizeIsThePowerOfTwoThatFitsABatchsTime() {
        UUID run = new UUID(0, 1);
        limit.heardFrom("worker", 1);
        limit.timed(
                BatchId.newBuilder()
                        .setRunId(run.toString())
                        .setVariant(2)
                        .setCount(100)
                        .build(),
                1);
        assertThat(limit.measuredBatchSize(run, 2)).isEqualTo(256);
        assertThat(limit.measuredBatchSize(run, 3)).isZero();
    }
}

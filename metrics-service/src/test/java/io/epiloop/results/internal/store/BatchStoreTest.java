package io.epiloop.results.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.Span;
import io.epiloop.protocol.ResultChunk;
import io.epiloop.protocol.RunNotice;
import io.epiloop.results.internal.store.BatchStore.Receipt;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestDatabase.class)
class BatchStoreTest {
    private final TestRun run;

    BatchStoreTest(DataSource database) {
        run = new TestRun(database, "replicates: 32");
    }

    private static ResultChunk half(ResultChunk whole, int index) {
        ByteString data = whole.getData();
        return whole.toBuilder()
                .setTotal(2)
                .setIndex(index)
                .setData(index == 0 ? data.substring(0, 100) : data.substring(100))
                .build();
    }

    @Test
    void batchesThatComeTwiceAndOutOfOrderCountOnce() throws Exception {
        assertThat(Stream.of(16, 16, 0, 0).map(first -> run.batches.take(run.chunk(first, 16))))
                .containsExactly(Receipt.STORED, Receipt.DUPLICATE, Receipt.STORED, Receipt.DUPLICATE);

        assertThat(run.standing().replicatesDone()).isEqualTo(32);
        run.assertFilesAreThoseOfALocalRun();
        // This span starts and ends inside a batch.
        assertThat(run.results().outcome(0, 1, new Span(10, 12)))
                .isEqualTo(Arrays.copyOfRange(BatchResults.outcome(run.simulate(0, 32), 1, 32), 10, 22));
    }

    @Test
    void ofSeveralInstancesThatGetOneBatchAtOnceExactlyOneStoresIt() {
        ResultChunk chunk = run.chunk(0, 16);
        List<CompletableFuture<Receipt>> instances = IntStream.range(0, 4)
                .mapToObj(i ->
                        CompletableFuture.supplyAsync(() -> run.batches.take(chunk), work -> new Thread(work).start()))
                .toList();

        assertThat(instances)
                .map(CompletableFuture::join)
                .containsOnlyOnce(Receipt.STORED)
                .containsOnly(Receipt.STORED, Receipt.DUPLICATE);
        assertThat(run.standing().replicatesDone()).isEqualTo(16);
    }

    @Test
    void aResultIsStoredWhenItsLastMissingChunkArrives() throws Exception {
        ResultChunk whole = run.chunk(0, 32);

        assertThat(Stream.of(1, 1, 0).map(index -> run.batches.take(half(whole, index))))
                .containsExactly(Receipt.INCOMPLETE, Receipt.INCOMPLETE, Receipt.STORED);
        assertThat(run.rowsIn("chunk")).isZero();
        run.assertFilesAreThoseOfALocalRun();
    }

    @Test
    void aBatchThatFailsHalfwayLeavesNoTraceAndCanComeAgain() {
        ResultChunk good = run.chunk(0, 16);
        ResultChunk withoutOutcomes = good.toBuilder()
                .setData(run.simulate(0, 16).toBuilder().clearOutcomes().build().toByteString())
                .build();

        assertThatThrownBy(() -> run.batches.take(withoutOutcomes)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThat(run.batches.take(good)).isEqualTo(Receipt.STORED);
    }

    @Test
    void aRestartDiscardsTheResultsSoFarAndIgnoresThoseThatComeLate() throws Exception {
        run.batches.take(run.chunk(0, 16));
        run.announce(RunNotice.Kind.OPENED, notice -> notice.setRestarts(1));

        assertThat(run.batches.take(run.chunk(16, 16))).isEqualTo(Receipt.UNWANTED);
        assertThat(run.standing().replicatesDone()).isZero();

        ResultChunk.Builder again = run.chunk(0, 32).toBuilder();
        again.getBatchBuilder().setRestarts(1);
        assertThat(run.batches.take(again.build())).isEqualTo(Receipt.STORED);
        // The notice from before the restart may come late too.
        run.announce(RunNotice.Kind.OPENED, notice -> notice);
        run.assertFilesAreThoseOfALocalRun();
    }

    @Test
    void aRunThatHasEndedKeepsNoPartialResultsAndTakesNoMore() {
        run.batches.take(run.chunk(0, 16));
        run.batches.take(half(run.chunk(16, 16), 0));
        run.announce(RunNotice.Kind.CANCELLED, notice -> notice);

        assertThat(run.batches.take(half(run.chunk(16, 16), 1))).isEqualTo(Receipt.UNWANTED);
        assertThat(run.rowsIn("chunk") + run.rowsIn("summary")).isZero();
    }
}

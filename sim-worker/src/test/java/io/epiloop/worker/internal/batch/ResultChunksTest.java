package io.epiloop.worker.internal.batch;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.ResultChunk;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultChunksTest {
    private static final BatchId BATCH =
            BatchId.newBuilder().setRunId("run").setFirst(512).setCount(512).build();

    @ParameterizedTest
    @ValueSource(ints = {0, 1, ResultChunks.CHUNK_BYTES - 1, ResultChunks.CHUNK_BYTES, 3_000_000})
    void theChunksEachFitIntoARecordAndJoinToTheResult(int size) {
        byte[] bytes = new byte[size];
        new Random(1).nextBytes(bytes);
        ByteString result = ByteString.copyFrom(bytes);

        List<ResultChunk> chunks = ResultChunks.of(BATCH, result, 42).toList();

        assertThat(chunks).isNotEmpty().allSatisfy(chunk -> {
            assertThat(chunk.getSerializedSize()).isLessThan(1_000_000);
            assertThat(chunk.getBatch()).isEqualTo(BATCH);
            assertThat(chunk.getTotal()).isEqualTo(chunks.size());
            assertThat(chunk.getIndex()).isEqualTo(chunks.indexOf(chunk));
        });
        assertThat(ByteString.copyFrom(chunks.stream().map(ResultChunk::getData).toList())
                        .toByteArray())
                .isEqualTo(bytes);
    }
}

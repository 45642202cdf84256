package io.epiloop.worker.internal.batch;

import com.google.protobuf.ByteString;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.ResultChunk;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cuts the bytes of a batch's result into chunks that each fit into a Kafka record. metrics-service joins them again. */
final class ResultChunks {
    /** Kafka refuses a record of more than 1 MiB by default. */
    static final int CHUNK_BYTES = 768 * 1024;

    private ResultChunks() {}

    /** Returns at least one chunk. The cuts depend only on the bytes, so chunks of two attempts at a batch may be mixed. */
    static Stream<ResultChunk> of(BatchId batch, ByteString result, long startedAtMs) {
        int total = result.size() / CHUNK_BYTES + 1;
        return IntStream.range(0, total)
                .mapToObj(i -> ResultChunk.newBuilder()
                        .setBatch(batch)
                        .setIndex(i)
                        .setTotal(total)
                        .setStartedAtMs(startedAtMs)
                        .setData(result.substring(i * CHUNK_BYTES, Math.min(result.size(), (i + 1) * CHUNK_BYTES)))
                        .build());
    }
}

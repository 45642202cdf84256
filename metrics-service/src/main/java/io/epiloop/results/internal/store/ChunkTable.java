package io.epiloop.results.internal.store;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.epiloop.protocol.ResultChunk;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;

/** Keeps the chunks of a large result until all of them have arrived, within a transaction. */
record ChunkTable(Handle sql, VariantKey key) {
    private static final String OF_BATCH = " from chunk" + VariantKey.WHERE + " and first = :first";

    /** Adds a chunk. If it was the last one missing, returns the bytes of the whole result and deletes the chunks. */
    Optional<ByteString> add(ResultChunk chunk) {
        if (chunk.getTotal() == 1) {
            return Optional.of(chunk.getData());
        }
        int first = chunk.getBatch().getFirst();
        int others = sql.select("select count(*)" + OF_BATCH + " and index <> :index")
                .bindMap(key.parameters())
                .bind("first", first)
                .bind("index", chunk.getIndex())
                .mapTo(int.class)
                .one();
        if (others < chunk.getTotal() - 1) {
            insert(chunk);
            return Optional.empty();
        }
        List<ByteString> slices = sql.select("select data" + OF_BATCH + " and index <> :index order by index")
                .bindMap(key.parameters())
                .bind("first", first)
                .bind("index", chunk.getIndex())
                .mapTo(byte[].class)
                .map(UnsafeByteOperations::unsafeWrap)
                .collect(Collectors.toCollection(ArrayList::new));
        slices.add(chunk.getIndex(), chunk.getData());
        sql.createUpdate("delete" + OF_BATCH)
                .bindMap(key.parameters())
                .bind("first", first)
                .execute();
        return Optional.of(ByteString.copyFrom(slices));
    }

    private void insert(ResultChunk chunk) {
        sql.createUpdate("""
                insert into chunk (run_id, variant, first, index, data) values (:run, :variant, :first, :index, :data)
                on conflict do nothing""")
                .bindMap(key.parameters())
                .bind("first", chunk.getBatch().getFirst())
                .bind("index", chunk.getIndex())
                .bind("data", chunk.getData().toByteArray())
                .execute();
    }
}

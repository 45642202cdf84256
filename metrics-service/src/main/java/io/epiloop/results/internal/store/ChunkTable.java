package io.epiloop.results.internal.store;

import com.google.protobuf.ByteString;
import io.epiloop.protocol.ResultChunk;
import java.util.List;
import java.util.Optional;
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
        sql.createUpdate("""
                insert into chunk (run_id, variant, first, index, data) values (:run, :variant, :first, :index, :data)
                on conflict do nothing""")
                .bindMap(key.parameters())
                .bind("first", first)
                .bind("index", chunk.getIndex())
                .bind("data", chunk.getData().toByteArray())
                .execute();
        int arrived = sql.select("select count(*)" + OF_BATCH)
                .bindMap(key.parameters())
                .bind("first", first)
                .mapTo(int.class)
                .one();
        if (arrived < chunk.getTotal()) {
            return Optional.empty();
        }
        List<ByteString> slices = sql.select("select data" + OF_BATCH + " order by index")
                .bindMap(key.parameters())
                .bind("first", first)
                .mapTo(byte[].class)
                .map(ByteString::copyFrom)
                .list();
        sql.createUpdate("delete" + OF_BATCH)
                .bindMap(key.parameters())
                .bind("first", first)
                .execute();
        return Optional.of(ByteString.copyFrom(slices));
    }
}

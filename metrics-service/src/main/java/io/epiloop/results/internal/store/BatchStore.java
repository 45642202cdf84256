package io.epiloop.results.internal.store;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.epiloop.analysis.BatchResults;
import io.epiloop.analysis.Span;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.ResultChunk;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.support.RunState;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** Stores a batch and marks it as seen in one transaction, so that each replicate counts exactly once. */
@Singleton
public final class BatchStore {
    /** What became of a chunk. */
    public enum Receipt {
        /** The chunk completed its batch, which is now stored. */
        STORED,
        /** The batch had been stored before. */
        DUPLICATE,
        /** The chunk is kept, and others of its batch are still missing. */
        INCOMPLETE,
        /** The run is unknown, has ended, or has started again since the batch was dealt. */
        UNWANTED
    }

    /** The pause between two previews of a run, as a multiple of the time that the last one took. */
    private static final int PREVIEW_PAUSE = 30;

    private final ResultRunRepository runs;

    BatchStore(ResultRunRepository runs) {
        this.runs = runs;
    }

    public Receipt take(ResultChunk chunk) {
        BatchId batch = chunk.getBatch();
        VariantKey key = new VariantKey(UUID.fromString(batch.getRunId()), batch.getVariant());
        return runs.database().inTransaction(sql -> {
            // The first lock keeps out the run's notices. The second keeps out another instance with the same batch.
            TransactionLocks.shared(sql, key.run().toString());
            TransactionLocks.exclusive(sql, key.lockName(batch.getFirst()));
            Optional<RunState> state = sql.select("select state from run where id = :run and restarts = :restarts")
                    .bind("run", key.run())
                    .bind("restarts", batch.getRestarts())
                    .mapTo(RunState.class)
                    .findOne();
            if (state.isEmpty()) {
                return Receipt.UNWANTED;
            }
            if (isStored(sql, key, batch)) {
                return Receipt.DUPLICATE;
            }
            if (state.get() != RunState.RUNNING) {
                return Receipt.UNWANTED;
            }
            Optional<ByteString> whole = new ChunkTable(sql, key).add(chunk);
            whole.ifPresent(bytes -> store(sql, key, chunk, parse(bytes)));
            return whole.isPresent() ? Receipt.STORED : Receipt.INCOMPLETE;
        });
    }

    private static boolean isStored(Handle sql, VariantKey key, BatchId batch) {
        return sql.select("select exists (select from batch" + VariantKey.WHERE + " and first = :first)")
                .bindMap(key.parameters())
                .bind("first", batch.getFirst())
                .mapTo(boolean.class)
                .one();
    }

    private static BatchResult parse(ByteString bytes) {
        try {
            return BatchResult.parseFrom(bytes);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalArgumentException("the chunks do not make a result", e);
        }
    }

    private void store(Handle sql, VariantKey key, ResultChunk chunk, BatchResult result) {
        Span batch = new Span(chunk.getBatch().getFirst(), chunk.getBatch().getCount());
        Scenario scenario = runs.scenario(sql, key.run());
        Variant variant = scenario.variants().get(key.position());
        VariantTable variantRow = new VariantTable(sql, key);
        variantRow.insertIfMissing(variant);
        sql.createUpdate("insert into batch (run_id, variant, first, count) values (:run, :variant, :first, :count)")
                .bindMap(key.parameters())
                .bind("first", batch.first())
                .bind("count", batch.count())
                .execute();
        insertOutcomes(sql, key, batch, variant.outcomes().formulas().size(), result);
        insertCourses(sql, key, result);
        SummaryTable summaries = new SummaryTable(sql, key, variant);
        summaries.add(batch, result.getSummariesList());
        int done = variantRow.addReplicatesDone(batch.count());
        if (done == variant.simulation().replicates() && variant.simulation().precision() == null) {
            summaries.finish();
        } else if (summaries.isWorthAPreview(done - batch.count(), done)) {
            previewIfDue(sql, key.run(), summaries);
        }
        sql.createUpdate("""
                update run set replicates_done = replicates_done + :count, events = events + :events,
                    state = case when replicates_done + :count = replicates and :fixed then 'completed' else state end,
                    started_at = least(started_at, to_timestamp(:started / 1000.0)), merged_at = clock_timestamp()
                where id = :run""")
                .bind("count", batch.count())
                .bind("events", result.getEvents())
                .bind("started", chunk.getStartedAtMs())
                .bind("fixed", !scenario.hasPrecision())
                .bind("run", key.run())
                .execute();
    }

    private static void insertOutcomes(Handle sql, VariantKey key, Span batch, int outcomes, BatchResult result) {
        try (PreparedBatch rows = sql.prepareBatch("""
                insert into outcome (run_id, variant, outcome, first, count, by_replicate)
                values (:run, :variant, :outcome, :first, :count, :values)""")) {
            for (int outcome = 0; outcome < outcomes; outcome++) {
                rows.bindMap(key.parameters())
                        .bind("outcome", outcome)
                        .bind("first", batch.first())
                        .bind("count", batch.count())
                        .bind("values", NumberArrays.argument(BatchResults.outcome(result, outcome, batch.count())))
                        .add();
            }
            rows.execute();
        }
    }

    private static void insertCourses(Handle sql, VariantKey key, BatchResult result) {
        try (PreparedBatch rows = sql.prepareBatch("""
                insert into course (run_id, variant, series, replicate, by_row)
                values (:run, :variant, :series, :replicate, :values)""")) {
            for (BatchResult.Course course : result.getCoursesList()) {
                rows.bindMap(key.parameters())
                        .bind("series", course.getSeries())
                        .bind("replicate", course.getReplicate())
                        .bind("values", NumberArrays.argument(BatchResults.values(course)))
                        .add();
            }
            rows.execute();
        }
    }

    private static void previewIfDue(Handle sql, UUID run, SummaryTable summaries) {
        if (sql.select("select preview_due_at <= now() from run where id = :run")
                .bind("run", run)
                .mapTo(boolean.class)
                .one()) {
            long started = System.nanoTime();
            summaries.preview();
            sql.createUpdate(
                            "update run set preview_due_at = clock_timestamp() + make_interval(secs => :pause) where id = :run")
                    .bind("pause", Math.max(1, PREVIEW_PAUSE * (double) (System.nanoTime() - started) / 1e9))
                    .bind("run", run)
                    .execute();
        }
    }
}

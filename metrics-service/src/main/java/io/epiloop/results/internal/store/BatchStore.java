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
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** Stores a batch and marks it as seen in one transaction, so that each replicate counts exactly once. */
@Singleton
public final class BatchStore {
    public enum Receipt {
        STORED,
        DUPLICATE,
        INCOMPLETE,
        UNWANTED
    }

    /** Between previews, as a multiple of the time that one takes. */
    private static final int PREVIEW_PAUSE = 30;

    private final ResultRunRepository runs;

    BatchStore(ResultRunRepository runs) {
        this.runs = runs;
    }

    public Receipt take(ResultChunk chunk) {
        BatchId batch = chunk.getBatch();
        UUID run = UUID.fromString(batch.getRunId());
        return runs.database().inTransaction(sql -> {
            ResultRunRepository.lock(sql, run, true);
            // A batch that two instances have at once is stored by one of them.
            sql.execute(
                    "select pg_advisory_xact_lock(hashtextextended(?, 0))",
                    run + "/" + batch.getVariant() + "/" + batch.getFirst());
            Optional<String> state = sql.select(
                            "select state from run where id = ? and restarts = ?", run, batch.getRestarts())
                    .mapTo(String.class)
                    .findOne();
            if (state.isEmpty()) {
                return Receipt.UNWANTED;
            }
            if (sql.select(
                            "select 1 from batch where run_id = ? and variant = ? and first = ?",
                            run,
                            batch.getVariant(),
                            batch.getFirst())
                    .mapTo(int.class)
                    .findOne()
                    .isPresent()) {
                return Receipt.DUPLICATE;
            }
            if (!state.equals(Optional.of(RunState.RUNNING.key()))) {
                return Receipt.UNWANTED;
            }
            Optional<ByteString> whole = chunk.getTotal() == 1 ? Optional.of(chunk.getData()) : gather(sql, run, chunk);
            whole.ifPresent(bytes -> store(sql, run, chunk, parse(bytes)));
            return whole.isPresent() ? Receipt.STORED : Receipt.INCOMPLETE;
        });
    }

    private static Optional<ByteString> gather(Handle sql, UUID run, ResultChunk chunk) {
        Object[] key = {run, chunk.getBatch().getVariant(), chunk.getBatch().getFirst()};
        String ofBatch = " from chunk where run_id = ? and variant = ? and first = ?";
        sql.execute(
                "insert into chunk values (?, ?, ?, ?, ?) on conflict do nothing",
                run,
                key[1],
                key[2],
                chunk.getIndex(),
                chunk.getData().toByteArray());
        if (sql.select("select count(*)" + ofBatch, key).mapTo(int.class).one() < chunk.getTotal()) {
            return Optional.empty();
        }
        List<ByteString> slices = sql.select("select data" + ofBatch + " order by index", key)
                .mapTo(byte[].class)
                .map(ByteString::copyFrom)
                .list();
        sql.execute("delete" + ofBatch, key);
        return Optional.of(ByteString.copyFrom(slices));
    }

    private static BatchResult parse(ByteString bytes) {
        try {
            return BatchResult.parseFrom(bytes);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalArgumentException("the chunks do not make a result", e);
        }
    }

    private void store(Handle sql, UUID run, ResultChunk chunk, BatchResult result) {
        BatchId batch = chunk.getBatch();
        int v = batch.getVariant();
        Scenario scenario = runs.scenario(sql, run);
        Variant variant = scenario.variants().get(v);
        VariantNames.record(sql, run, v, variant);
        sql.execute("insert into batch values (?, ?, ?, ?)", run, v, batch.getFirst(), batch.getCount());
        try (PreparedBatch outcomes = sql.prepareBatch("insert into outcome values (?, ?, ?, ?, ?, ?)");
                PreparedBatch courses = sql.prepareBatch("insert into course values (?, ?, ?, ?, ?)")) {
            for (int outcome = 0; outcome < variant.outcomes().formulas().size(); outcome++) {
                outcomes.add(
                        run,
                        v,
                        outcome,
                        batch.getFirst(),
                        batch.getCount(),
                        BatchResults.outcome(result, outcome, batch.getCount()));
            }
            for (BatchResult.Course course : result.getCoursesList()) {
                courses.add(
                        run,
                        v,
                        course.getSeries(),
                        course.getReplicate(),
                        course.getValuesList().stream()
                                .mapToDouble(value -> value)
                                .toArray());
            }
            outcomes.execute();
            courses.execute();
        }
        SummaryTable summaries = new SummaryTable(sql, run, v, variant);
        summaries.add(new Span(batch.getFirst(), batch.getCount()), result.getSummariesList());
        // From here on the variant's batches take turns, so the last one knows that it is.
        int done = sql.select(
                        "update variant set replicates_done = replicates_done + ? where run_id = ? and variant = ? returning replicates_done",
                        batch.getCount(),
                        run,
                        v)
                .mapTo(int.class)
                .one();
        if (done == variant.simulation().replicates() && variant.simulation().precision() == null) {
            summaries.finish();
        } else if (sql.select("select preview_due_at <= now() from run where id = ?", run)
                .mapTo(boolean.class)
                .one()) {
            long started = System.nanoTime();
            summaries.preview();
            sql.execute(
                    "update run set preview_due_at = clock_timestamp() + make_interval(secs => ?) where id = ?",
                    Math.max(1, PREVIEW_PAUSE * (double) (System.nanoTime() - started) / 1e9),
                    run);
        }
        sql.createUpdate("""
                update run set replicates_done = replicates_done + :count, events = events + :events,
                    state = case when replicates_done + :count = replicates and :fixed then 'completed' else state end,
                    started_at = least(started_at, to_timestamp(:started / 1000.0)), merged_at = clock_timestamp()
                where id = :id""")
                .bind("count", batch.getCount())
                .bind("events", result.getEvents())
                .bind("started", chunk.getStartedAtMs())
                .bind("fixed", !scenario.hasPrecision())
                .bind("id", run)
                .execute();
    }
}

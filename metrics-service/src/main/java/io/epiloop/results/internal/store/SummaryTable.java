package io.epiloop.results.internal.store;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.Bands;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.Summaries;
import io.epiloop.protocol.SeriesSummary;
import io.epiloop.scenario.Variant;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/**
 * One variant's summaries, within a transaction. All its series have the same spans. They merge eight nodes at a time, so
 * that few are written twice, and under a lock on that part of the tree alone, so that instances can share a variant.
 */
record SummaryTable(Handle sql, UUID run, int position, Variant variant) {
    private static final String IN_SPAN =
            " from summary where run_id = ? and variant = ? and series = ? and first >= ? and first < ?";
    private static final int SMALLEST_NODE = 4096;
    private static final int FAN = 8;
    private static final int PREVIEWED = 4;

    void add(Span batch, List<SeriesSummary> summaries) {
        insert(summaries);
        for (long size = SMALLEST_NODE;
                batch.first() / size * size + size < variant.simulation().mostReplicates();
                size *= FAN) {
            if (size > batch.count() && !merge(new Span((int) (batch.first() / size * size), (int) size))) {
                return;
            }
        }
    }

    /** Once every batch is in. */
    void finish() {
        Span all = new Span(0, variant.simulation().replicates());
        writeBands(series -> Summaries.merged(read(series, all)));
        sql.execute("delete from summary where run_id = ? and variant = ?", run, position);
    }

    /** Provisional bands, from the largest summaries. */
    void preview() {
        writeBands(series -> sql.select(
                        "select first, count, rows from summary where run_id = ? and variant = ? and series = ? order by count desc, first limit ?",
                        run,
                        position,
                        series,
                        PREVIEWED)
                .map((row, context) -> summary(series, row))
                .list());
    }

    /** Whoever brings a node's last part merges it: the lock lasts until the commit, so that one sees all the others. */
    private boolean merge(Span node) {
        sql.execute("select pg_advisory_xact_lock(hashtextextended(?, 0))", run + "/" + position + "/" + node);
        int end = node.first() + node.count();
        if (sql.select("select coalesce(sum(count), 0)" + IN_SPAN, run, position, 0, node.first(), end)
                        .mapTo(int.class)
                        .one()
                < node.count()) {
            return false;
        }
        for (int series = 0; series < variant.series().size(); series++) {
            List<SeriesSummary> merged = Summaries.merged(read(series, node));
            sql.execute("delete" + IN_SPAN, run, position, series, node.first(), end);
            insert(merged);
        }
        return true;
    }

    private List<SeriesSummary> read(int series, Span span) {
        return sql.select(
                        "select first, count, rows" + IN_SPAN + " order by first",
                        run,
                        position,
                        series,
                        span.first(),
                        span.first() + span.count())
                .map((row, context) -> summary(series, row))
                .list();
    }

    private static SeriesSummary summary(int series, ResultSet row) throws SQLException {
        return SeriesSummary.newBuilder()
                .setSeries(series)
                .setFirst(row.getInt(1))
                .setCount(row.getInt(2))
                .setRows(ByteString.copyFrom(row.getBytes(3)))
                .build();
    }

    private void insert(List<SeriesSummary> summaries) {
        try (PreparedBatch rows = sql.prepareBatch("insert into summary values (?, ?, ?, ?, ?, ?)")) {
            summaries.forEach(each -> rows.add(
                    run,
                    position,
                    each.getSeries(),
                    each.getFirst(),
                    each.getCount(),
                    each.getRows().toByteArray()));
            rows.execute();
        }
    }

    private void writeBands(IntFunction<List<SeriesSummary>> parts) {
        sql.execute("delete from band where run_id = ? and variant = ?", run, position);
        for (int series = 0; series < variant.series().size(); series++) {
            Bands bands = Summaries.bands(parts.apply(series));
            sql.execute(
                    "insert into band values (?, ?, ?"
                            + ", ?".repeat(bands.columns().size()) + ")",
                    Stream.concat(Stream.of(run, position, series), bands.columns().stream())
                            .toArray());
        }
    }
}

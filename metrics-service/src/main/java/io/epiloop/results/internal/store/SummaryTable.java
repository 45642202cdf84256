package io.epiloop.results.internal.store;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.Bands;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.Summaries;
import io.epiloop.protocol.SeriesSummary;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.function.IntFunction;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jdbi.v3.core.statement.SqlStatement;
import org.jdbi.v3.core.statement.Update;

/**
 * The merge tree of one variant's series summaries, within a transaction. A node covers a span of replicates, and its
 * parts are merged once all of them have arrived. All series of a variant have the same spans.
 *
 * <p>Merges happen only at nodes of 4,096 replicates, 8 times that, and so on, so that few rows are written twice. Each
 * merge locks only its own node, so several instances of the service can store batches of one variant at once.
 */
record SummaryTable(Handle sql, VariantKey key, Variant variant) {
    /** A row of the table {@code summary}. It is public so that Jdbi can construct it. */
    public record Row(int series, int first, int count, byte[] rows) {
        SeriesSummary message() {
            return SeriesSummary.newBuilder()
                    .setSeries(series)
                    .setFirst(first)
                    .setCount(count)
                    .setRows(ByteString.copyFrom(rows))
                    .build();
        }
    }

    private static final String COLUMNS = "select series, first, count, rows";
    private static final String OF_SERIES = " from summary" + VariantKey.WHERE + " and series = :series";
    private static final String IN_SPAN = OF_SERIES + " and first >= :from and first < :to";
    private static final String INSERT_BAND = "insert into band (run_id, variant, series, "
            + String.join(", ", Bands.STATISTICS) + ") values (:run, :variant, :series, :"
            + String.join(", :", Bands.STATISTICS) + ")";
    private static final int SMALLEST_NODE = 4096;
    private static final int FAN_OUT = 8;
    private static final int SUMMARIES_IN_PREVIEW = 4;

    /** Adds a batch's summaries, and merges each node above it that is now complete. {@link #finish} merges the last nodes. */
    void add(Span batch, List<SeriesSummary> summaries) {
        insert(summaries);
        for (long size = SMALLEST_NODE;
                batch.first() / size * size + size < variant.simulation().mostReplicates();
                size *= FAN_OUT) {
            if (size > batch.count() && !mergeIfComplete(new Span((int) (batch.first() / size * size), (int) size))) {
                return;
            }
        }
    }

    /** Writes the final bands and deletes the summaries. Every batch of the variant must have been added. */
    void finish() {
        Span all = new Span(0, variant.simulation().replicates());
        writeBands(series -> Summaries.merged(read(series, all)));
        sql.createUpdate("delete from summary" + VariantKey.WHERE)
                .bindMap(key.parameters())
                .execute();
    }

    /** Writes provisional bands for the web page, from the few summaries that hold the most replicates. */
    void preview() {
        writeBands(series -> sql.select(COLUMNS + OF_SERIES + " order by count desc, first limit :limit")
                .bindMap(key.parameters())
                .bind("series", series)
                .bind("limit", SUMMARIES_IN_PREVIEW)
                .mapTo(Row.class)
                .map(Row::message)
                .list());
    }

    /**
     * Merges a node if all its parts are there, and returns whether it did. The node's lock lasts until the commit, so the
     * transaction that brings the last part sees all the others.
     */
    private boolean mergeIfComplete(Span node) {
        TransactionLocks.exclusive(sql, key.lockName(node));
        int arrived = inSpan(sql.select("select coalesce(sum(count), 0)" + IN_SPAN), 0, node)
                .mapTo(int.class)
                .one();
        if (arrived < node.count()) {
            return false;
        }
        for (int series = 0; series < variant.series().size(); series++) {
            List<SeriesSummary> merged = Summaries.merged(read(series, node));
            inSpan(sql.createUpdate("delete" + IN_SPAN), series, node).execute();
            insert(merged);
        }
        return true;
    }

    private List<SeriesSummary> read(int series, Span span) {
        return inSpan(sql.select(COLUMNS + IN_SPAN + " order by first"), series, span)
                .mapTo(Row.class)
                .map(Row::message)
                .list();
    }

    /** Binds the parameters of {@link #IN_SPAN}. */
    private <S extends SqlStatement<S>> S inSpan(S statement, int series, Span span) {
        return statement
                .bindMap(key.parameters())
                .bind("series", series)
                .bind("from", span.first())
                .bind("to", span.first() + span.count());
    }

    private void insert(List<SeriesSummary> summaries) {
        try (PreparedBatch rows = sql.prepareBatch("""
                insert into summary (run_id, variant, series, first, count, rows)
                values (:run, :variant, :series, :first, :count, :rows)""")) {
            for (SeriesSummary summary : summaries) {
                rows.bindMap(key.parameters())
                        .bind("series", summary.getSeries())
                        .bind("first", summary.getFirst())
                        .bind("count", summary.getCount())
                        .bind("rows", summary.getRows().toByteArray())
                        .add();
            }
            rows.execute();
        }
    }

    private void writeBands(IntFunction<List<SeriesSummary>> summariesOfSeries) {
        sql.createUpdate("delete from band" + VariantKey.WHERE)
                .bindMap(key.parameters())
                .execute();
        for (int series = 0; series < variant.series().size(); series++) {
            Bands bands = Summaries.bands(summariesOfSeries.apply(series));
            Update insert =
                    sql.createUpdate(INSERT_BAND).bindMap(key.parameters()).bind("series", series);
            Bands.STATISTICS.forEach(statistic -> insert.bind(statistic, bands.get(statistic)));
            insert.execute();
        }
    }
}

package io.epiloop.results.internal.store;

import com.google.protobuf.UnsafeByteOperations;
import io.epiloop.analysis.Bands;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.Summaries;
import io.epiloop.protocol.SeriesSummary;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jdbi.v3.core.statement.SqlStatement;

/**
 * The merge tree of one variant's series summaries, within a transaction. A node covers a span of replicates, and its
 * parts are merged once all of them have arrived. All series of a variant have the same spans.
 *
 * <p>Merges happen only at nodes of 4,096 replicates, 8 times that, and so on, so that few rows are written twice. Each
 * merge locks only its own node, so several instances of the service can store batches of one variant at once.
 * {@linkplain Summaries#areLarge Large} summaries also merge at each block, which shrinks them and keeps transactions short.
 *
 * <p>Series are read and written in groups of a bounded size, so thousands of them need neither much memory nor many round trips.
 */
record SummaryTable(Handle sql, VariantKey key, Variant variant) {
    /** A row of the table {@code summary}. It is public so that Jdbi can construct it. */
    public record Row(int series, int first, int count, byte[] rows) {
        SeriesSummary message() {
            return SeriesSummary.newBuilder()
                    .setSeries(series)
                    .setFirst(first)
                    .setCount(count)
                    .setRows(UnsafeByteOperations.unsafeWrap(rows))
                    .build();
        }
    }

    private static final String IN_SPAN = " from summary" + VariantKey.WHERE + " and first >= :from and first < :to";
    private static final String OF_GROUP = " and series >= :low and series < :high";
    private static final String INSERT_BAND = "insert into band (run_id, variant, series, "
            + String.join(", ", Bands.STATISTICS) + ") values (:run, :variant, :series, :"
            + String.join(", :", Bands.STATISTICS) + ")";
    private static final int SMALLEST_NODE = 4096;
    private static final int FAN_OUT = 8;
    private static final int SUMMARIES_IN_PREVIEW = 4;
    private static final int GROUP_BYTES = 8 << 20;

    /** Adds a batch's summaries, and merges each node above it that is now complete. {@link #finish} merges the last nodes. */
    void add(Span batch, List<SeriesSummary> summaries) {
        insert(summaries);
        for (long size = Summaries.areLarge(variant) ? Span.BLOCK : SMALLEST_NODE;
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
        writeBands(all, parts(all), Summaries::merged);
        sql.createUpdate("delete from summary" + VariantKey.WHERE)
                .bindMap(key.parameters())
                .execute();
    }

    /**
     * A preview rewrites all bands. If they are large, that is worth it only for a variant that has none, and when its stored
     * replicates pass 8, 64, 512 and so on.
     */
    boolean isWorthAPreview(int doneBefore, int done) {
        return !Summaries.areLarge(variant)
                || octalDigits(done) > octalDigits(doneBefore)
                || !sql.select("select exists (select from band" + VariantKey.WHERE + ")")
                        .bindMap(key.parameters())
                        .mapTo(boolean.class)
                        .one();
    }

    private static int octalDigits(int number) {
        return Integer.toOctalString(number).length();
    }

    /** Writes provisional bands for the web page, from the few summaries that hold the most replicates. */
    void preview() {
        Span all = new Span(0, variant.simulation().mostReplicates());
        List<Span> largest = parts(all).stream()
                .sorted(Comparator.comparingInt(Span::count).reversed())
                .limit(SUMMARIES_IN_PREVIEW)
                .toList();
        writeBands(all, largest, summaries -> summaries);
    }

    /**
     * Merges a node if all its parts are there, and returns whether it did. The node's lock lasts until the commit, so the
     * transaction that brings the last part sees all the others.
     */
    private boolean mergeIfComplete(Span node) {
        TransactionLocks.exclusive(sql, key.lockName(node));
        List<Span> parts = parts(node);
        if (parts.stream().mapToInt(Span::count).sum() < node.count()) {
            return false;
        }
        for (Span group : groups(node)) {
            List<SeriesSummary> merged = read(group, node, parts).stream()
                    .flatMap(summaries -> Summaries.merged(summaries).stream())
                    .toList();
            ofGroup(sql.createUpdate("delete" + IN_SPAN + OF_GROUP), group, node)
                    .execute();
            insert(merged);
        }
        return true;
    }

    /** The spans of the stored summaries within a span, in order. */
    private List<Span> parts(Span span) {
        return inSpan(sql.select("select first, count" + IN_SPAN + " and series = 0 order by first"), span)
                .map((row, context) -> new Span(row.getInt("first"), row.getInt("count")))
                .list();
    }

    /** Cuts the series into ranges whose summaries within a span, with their bands, take about {@link #GROUP_BYTES}. */
    private List<Span> groups(Span span) {
        List<Long> sizes = inSpan(
                        sql.select("select sum(octet_length(rows))" + IN_SPAN + " group by series order by series"),
                        span)
                .mapTo(long.class)
                .list();
        long bandBytes = (long) Double.BYTES * Bands.STATISTICS.size() * variant.outputRows().length;
        List<Span> groups = new ArrayList<>();
        long bytes = 0;
        for (int series = 0, first = 0; series < sizes.size(); series++) {
            bytes += sizes.get(series) + bandBytes;
            if (bytes >= GROUP_BYTES || series == sizes.size() - 1) {
                groups.add(new Span(first, series + 1 - first));
                first = series + 1;
                bytes = 0;
            }
        }
        return groups;
    }

    /** For each series of a group, the summaries that start where the parts do, in order. */
    private Collection<List<SeriesSummary>> read(Span group, Span span, List<Span> parts) {
        return ofGroup(
                        sql.select("select series, first, count, rows" + IN_SPAN + OF_GROUP
                                + " and first = any(:firsts) order by series, first"),
                        group,
                        span)
                .bindArray(
                        "firsts", Integer.class, parts.stream().map(Span::first).toList())
                .mapTo(Row.class)
                .map(Row::message)
                .collect(Collectors.groupingBy(SeriesSummary::getSeries, TreeMap::new, Collectors.toList()))
                .values();
    }

    /** Binds the parameters of {@link #IN_SPAN}. */
    private <S extends SqlStatement<S>> S inSpan(S statement, Span span) {
        return statement.bindMap(key.parameters()).bind("from", span.first()).bind("to", span.end());
    }

    /** Binds those of {@link #OF_GROUP} too. */
    private <S extends SqlStatement<S>> S ofGroup(S statement, Span group, Span span) {
        return inSpan(statement, span).bind("low", group.first()).bind("high", group.end());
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

    private void writeBands(Span span, List<Span> parts, UnaryOperator<List<SeriesSummary>> prepare) {
        sql.createUpdate("delete from band" + VariantKey.WHERE)
                .bindMap(key.parameters())
                .execute();
        for (Span group : groups(span)) {
            try (PreparedBatch rows = sql.prepareBatch(INSERT_BAND)) {
                for (List<SeriesSummary> summaries : read(group, span, parts)) {
                    Bands bands = Summaries.bands(prepare.apply(summaries));
                    rows.bindMap(key.parameters())
                            .bind("series", summaries.get(0).getSeries());
                    Bands.STATISTICS.forEach(
                            statistic -> rows.bind(statistic, NumberArrays.argument(bands.get(statistic))));
                    rows.add();
                }
                rows.execute();
            }
        }
    }
}

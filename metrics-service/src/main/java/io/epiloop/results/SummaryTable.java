package io.epiloop.results;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.Bands;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.Summaries;
import io.epiloop.protocol.SeriesSummary;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** One variant's summaries, within a transaction that has locked the run. All its series have the same spans. */
record SummaryTable(Handle sql, UUID run, int position, Variant variant) {
    private static final String IN_SPAN =
            " from summary where run_id = ? and variant = ? and series = ? and first >= ? and first < ?";

    /** Merges as far as the tree allows. The bands are final once the summaries cover all replicates. */
    void add(List<SeriesSummary> summaries) {
        insert(summaries);
        List<Span> spans = spans();
        for (Optional<Span> node = Span.nextMerge(spans); node.isPresent(); node = Span.nextMerge(spans)) {
            for (int series = 0; series < variant.series().size(); series++) {
                SeriesSummary merged = Summaries.merge(node.get(), read(series, node.get()));
                sql.execute(
                        "delete" + IN_SPAN,
                        run,
                        position,
                        series,
                        merged.getFirst(),
                        merged.getFirst() + merged.getCount());
                insert(List.of(merged));
            }
            spans = spans();
        }
        if (spans.stream().mapToInt(Span::count).sum() == variant.simulation().replicates()) {
            writeBands();
            sql.execute("delete from summary where run_id = ? and variant = ?", run, position);
        } else if (sql.select("select preview_due_at <= now() from run where id = ?", run)
                .mapTo(boolean.class)
                .one()) {
            writeBands();
            // Previews may take about a tenth of the time.
            sql.execute(
                    "update run set preview_due_at = clock_timestamp() + greatest(interval '1 second', 10 * (clock_timestamp() - now())) where id = ?",
                    run);
        }
    }

    private List<Span> spans() {
        return sql.select(
                        "select first, count from summary where run_id = ? and variant = ? and series = 0 order by first",
                        run,
                        position)
                .map((row, context) -> new Span(row.getInt(1), row.getInt(2)))
                .list();
    }

    private List<SeriesSummary> read(int series, Span span) {
        return sql.select(
                        "select first, count, rows" + IN_SPAN + " order by first",
                        run,
                        position,
                        series,
                        span.first(),
                        span.first() + span.count())
                .map((row, context) -> SeriesSummary.newBuilder()
                        .setSeries(series)
                        .setFirst(row.getInt(1))
                        .setCount(row.getInt(2))
                        .setRows(ByteString.copyFrom(row.getBytes(3)))
                        .build())
                .list();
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

    private void writeBands() {
        sql.execute("delete from band where run_id = ? and variant = ?", run, position);
        for (int series = 0; series < variant.series().size(); series++) {
            Bands bands = Summaries.bands(
                    read(series, new Span(0, variant.simulation().replicates())));
            sql.execute(
                    "insert into band values (?, ?, ?"
                            + ", ?".repeat(bands.columns().size()) + ")",
                    Stream.concat(Stream.of(run, position, series), bands.columns().stream())
                            .toArray());
        }
    }
}

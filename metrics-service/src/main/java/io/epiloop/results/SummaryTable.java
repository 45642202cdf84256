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
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** One variant's summaries, within a transaction that has locked the run. All its series have the same spans. */
record SummaryTable(Handle sql, UUID run, int position, Variant variant) {
    /** Merges as far as the tree allows, and turns the summaries into bands once they cover all replicates. */
    void add(List<SeriesSummary> summaries) {
        insert(summaries);
        List<Span> spans = spans();
        for (Optional<Span> node = Span.nextMerge(spans); node.isPresent(); node = Span.nextMerge(spans)) {
            for (int series = 0; series < variant.series().size(); series++) {
                insert(List.of(Summaries.merge(node.get(), remove(series, node.get()))));
            }
            spans = spans();
        }
        Span all = new Span(0, variant.simulation().replicates());
        if (spans.stream().mapToInt(Span::count).sum() == all.count()) {
            for (int series = 0; series < variant.series().size(); series++) {
                insert(series, Summaries.bands(remove(series, all)));
            }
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

    private List<SeriesSummary> remove(int series, Span span) {
        return sql.select("""
                with removed as (
                    delete from summary where run_id = ? and variant = ? and series = ? and first >= ? and first < ?
                    returning first, count, rows)
                select * from removed order by first""", run, position, series, span.first(), span.first() + span.count())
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

    private void insert(int series, Bands bands) {
        try (PreparedBatch rows = sql.prepareBatch("insert into band values (?, ?, ?, ?, ?)")) {
            Bands.STATISTICS.forEach(statistic -> rows.add(run, position, series, statistic, bands.get(statistic)));
            rows.execute();
        }
    }
}

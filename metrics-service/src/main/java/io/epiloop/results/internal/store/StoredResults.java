package io.epiloop.results.internal.store;

import io.epiloop.analysis.Bands;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Span;
import io.epiloop.protocol.Conclusion;
import io.epiloop.results.Standing;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.Refusal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.Query;

/** A run's results, read from the database as they are asked for. */
record StoredResults(Jdbi database, Standing run, Scenario scenario) implements Results {
    @Override
    public Conclusion conclusion() {
        return database.withHandle(sql -> new ConclusionStore(sql, run.id()).read());
    }

    @Override
    public long events() {
        return run.events();
    }

    @Override
    public double simulationSeconds() {
        return run.simulationSeconds();
    }

    @Override
    public double[] outcome(int variant, int outcome, Span replicates) {
        // The slice cuts off the replicates of the first and last batches that lie outside the span.
        double[] values = joined(read(
                "select by_replicate[greatest(1, :from - first + 1) : :to - first] from outcome" + VariantKey.WHERE
                        + " and outcome = :outcome and first < :to and first + count > :from order by first",
                variant,
                query -> arraysIn(replicates, query.bind("outcome", outcome))));
        if (values.length != replicates.count()) {
            // The run was deleted while its results were being read.
            throw Refusal.noSuchRun(run.id());
        }
        return values;
    }

    @Override
    public double[] outcome(int variant, int outcome) {
        return joined(read(
                "select by_replicate from outcome" + VariantKey.WHERE + " and outcome = :outcome order by first",
                variant,
                query -> query.bind("outcome", outcome).mapTo(double[].class).list()));
    }

    @Override
    public boolean hasBands(int variant) {
        return read(
                "select exists (select from band" + VariantKey.WHERE + ")",
                variant,
                query -> query.mapTo(boolean.class).one());
    }

    @Override
    public Bands bands(int variant, int series) {
        return read(
                        "select " + String.join(", ", Bands.STATISTICS) + " from band" + VariantKey.WHERE
                                + " and series = :series",
                        variant,
                        query -> query.bind("series", series)
                                .map(row -> new Bands(Bands.STATISTICS.stream()
                                        .map(statistic -> row.getColumn(statistic, double[].class))
                                        .toList()))
                                .findOne())
                .orElseThrow(() -> Refusal.noSuchRun(run.id()));
    }

    @Override
    public List<double[]> courses(int variant, int series, Span replicates) {
        return read(
                "select by_row from course" + VariantKey.WHERE
                        + " and series = :series and replicate >= :from and replicate < :to order by replicate",
                variant,
                query -> arraysIn(replicates, query.bind("series", series)));
    }

    /** Runs a query on one variant's rows. The reader binds all parameters but those of {@link VariantKey#WHERE}. */
    private <T> T read(String select, int variant, Function<Query, T> reader) {
        return database.withHandle(sql ->
                reader.apply(sql.select(select).bindMap(new VariantKey(run.id(), variant).parameters())));
    }

    private static List<double[]> arraysIn(Span replicates, Query query) {
        return query.bind("from", replicates.first())
                .bind("to", replicates.first() + replicates.count())
                .mapTo(double[].class)
                .list();
    }

    private static double[] joined(List<double[]> batches) {
        return batches.stream().flatMapToDouble(Arrays::stream).toArray();
    }
}

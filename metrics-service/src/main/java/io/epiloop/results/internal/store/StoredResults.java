package io.epiloop.results.internal.store;

import io.epiloop.analysis.Bands;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Span;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.ControllerBinding;
import io.epiloop.results.Standing;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.support.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.Query;
import org.jspecify.annotations.Nullable;

/** A run's results, read from the database as they are asked for. */
final class StoredResults implements Results {
    private static final Span ALL_REPLICATES = new Span(0, Integer.MAX_VALUE);

    private final Jdbi database;
    private final Standing run;
    private final Scenario scenario;
    private final ReadAhead<List<double[]>> outcomes;
    private final ReadAhead<List<double[]>> courses;

    StoredResults(Jdbi database, Standing run, Scenario scenario) {
        this.database = database;
        this.run = run;
        this.scenario = scenario;
        this.outcomes = new ReadAhead<>(scenario.variants().size());
        this.courses = new ReadAhead<>(scenario.variants().size());
    }

    @Override
    public Scenario scenario() {
        return scenario;
    }

    @Override
    public Conclusion conclusion() {
        return database.withHandle(sql -> new ConclusionStore(sql, run.id()).read());
    }

    @Override
    public List<ControllerBinding> controllers() {
        return database.withHandle(sql -> ControllerTable.read(sql, run.id()));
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
        double[] values = outcomeSoFar(variant, outcome, replicates);
        if (values.length != replicates.count()) {
            // The run was deleted while its results were being read.
            throw Refusal.noSuchRun(run.id());
        }
        return values;
    }

    @Override
    public double[] outcome(int variant, int outcome) {
        return outcomeSoFar(variant, outcome, ALL_REPLICATES);
    }

    private double[] outcomeSoFar(int variant, int outcome, Span replicates) {
        // The slice cuts off the replicates of the first and last batches that lie outside the span.
        String select = "select outcome, "
                + NumberArrays.select("by_replicate[greatest(1, :from - first + 1) : least(count, :to - first)]")
                + " from outcome" + VariantKey.WHERE + " and outcome >= :low and outcome < :high"
                + " and first < :to and first + count > :from order by outcome, first";
        int most = scenario.variants().get(variant).simulation().mostReplicates();
        return orNone(outcomes.take(
                        variant,
                        replicates,
                        outcome,
                        Math.min(most, replicates.count()),
                        positions -> arrays(select, variant, within(positions, replicates))))
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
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
        String columns = Bands.STATISTICS.stream().map(NumberArrays::select).collect(Collectors.joining(", "));
        return new Bands(ofSeries(
                series,
                arrays(
                        "select series, " + columns + " from band" + VariantKey.WHERE + " and series = :series",
                        variant,
                        query -> query.bind("series", series))));
    }

    @Override
    public List<double[]> statistic(int variant, String statistic, List<Integer> series, int fromRow, int toRow) {
        // Only a name from the list may become part of the query.
        String column = Bands.STATISTICS.get(Bands.STATISTICS.indexOf(statistic));
        Map<Integer, List<double[]>> found = arrays(
                "select series, " + NumberArrays.select(column + "[:from + 1 : :to]") + " from band" + VariantKey.WHERE
                        + " and series = any(:series)",
                variant,
                query -> query.bind("from", fromRow).bind("to", toRow).bindArray("series", Integer.class, series));
        return series.stream().map(each -> ofSeries(each, found).get(0)).toList();
    }

    private List<double[]> ofSeries(int series, Map<Integer, List<double[]>> found) {
        List<double[]> arrays = found.get(series);
        if (arrays == null) {
            throw Refusal.noSuchRun(run.id());
        }
        return arrays;
    }

    @Override
    public List<double[]> courses(int variant, int series, Span replicates) {
        String select = "select series, " + NumberArrays.select("by_row") + " from course" + VariantKey.WHERE
                + " and series >= :low and series < :high and replicate >= :from and replicate < :to"
                + " order by series, replicate";
        Variant own = scenario.variants().get(variant);
        return orNone(courses.take(
                variant,
                replicates,
                series,
                (long) replicates.count() * own.outputRows().length,
                positions -> arrays(select, variant, within(positions, replicates))));
    }

    /** Runs a query on one variant's rows. The reader binds all parameters but those of {@link VariantKey#WHERE}. */
    private <T> T read(String select, int variant, Function<Query, T> reader) {
        return database.withHandle(sql ->
                reader.apply(sql.select(select).bindMap(new VariantKey(run.id(), variant).parameters())));
    }

    /** For a query of a position and then arrays: all the arrays of each position, in order. */
    private Map<Integer, List<double[]>> arrays(String select, int variant, UnaryOperator<Query> bind) {
        Map<Integer, List<double[]>> byPosition = new HashMap<>();
        return read(
                select,
                variant,
                query -> bind.apply(query).reduceResultSet(byPosition, (found, row, context) -> {
                    List<double[]> own = found.computeIfAbsent(row.getInt(1), position -> new ArrayList<>());
                    for (int column = 2; column <= row.getMetaData().getColumnCount(); column++) {
                        own.add(NumberArrays.read(row.getBytes(column)));
                    }
                    return found;
                }));
    }

    private static UnaryOperator<Query> within(Span positions, Span replicates) {
        return query -> query.bind("low", positions.first())
                .bind("high", positions.end())
                .bind("from", replicates.first())
                .bind("to", replicates.end());
    }

    private static List<double[]> orNone(@Nullable List<double[]> arrays) {
        return Objects.requireNonNullElse(arrays, List.of());
    }
}

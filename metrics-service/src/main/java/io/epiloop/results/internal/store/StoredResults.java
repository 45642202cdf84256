package io.epiloop.results.internal.store;

import io.epiloop.analysis.Bands;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Span;
import io.epiloop.protocol.Conclusion;
import io.epiloop.results.Standing;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.Refusal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jdbi.v3.core.Jdbi;

/** A run's results, read from the database piece by piece. */
public record StoredResults(Jdbi database, Standing run, Scenario scenario) implements Results {
    @Override
    public Conclusion conclusion() {
        return database.withHandle(sql -> new Conclusions(sql, run.id()).read());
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
        int first = replicates.first();
        int end = first + replicates.count();
        double[] values = database
                .withHandle(sql -> sql.select("""
                select by_replicate[greatest(1, ? - first + 1) : ? - first] from outcome
                where run_id = ? and variant = ? and outcome = ? and first < ? and first + count > ? order by first""", first, end, run.id(), variant, outcome, end, first)
                        .map((row, context) -> numbers(row, 1))
                        .list())
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
        if (values.length != replicates.count()) {
            throw Refusal.noSuchRun(run.id());
        }
        return values;
    }

    @Override
    public double[] outcome(int variant, int outcome) {
        return database
                .withHandle(sql -> sql.select(
                                "select by_replicate from outcome where run_id = ? and variant = ? and outcome = ? order by first",
                                run.id(),
                                variant,
                                outcome)
                        .map((row, context) -> numbers(row, 1))
                        .list())
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    @Override
    public boolean hasBands(int variant) {
        return database.withHandle(sql -> sql.select(
                        "select exists (select from band where run_id = ? and variant = ?)", run.id(), variant)
                .mapTo(boolean.class)
                .one());
    }

    @Override
    public Bands bands(int variant, int series) {
        return database.withHandle(sql -> sql.select(
                                "select * from band where run_id = ? and variant = ? and series = ?",
                                run.id(),
                                variant,
                                series)
                        .map((row, context) -> {
                            List<double[]> columns = new ArrayList<>();
                            for (String statistic : Bands.STATISTICS) {
                                columns.add(numbers(row, row.findColumn(statistic)));
                            }
                            return new Bands(columns);
                        })
                        .findOne())
                .orElseThrow(() -> Refusal.noSuchRun(run.id()));
    }

    @Override
    public List<double[]> courses(int variant, int series, Span replicates) {
        return database.withHandle(sql -> sql.select(
                        "select by_row from course where run_id = ? and variant = ? and series = ? and replicate >= ? and replicate < ? order by replicate",
                        run.id(),
                        variant,
                        series,
                        replicates.first(),
                        replicates.first() + replicates.count())
                .map((row, context) -> numbers(row, 1))
                .list());
    }

    private static double[] numbers(ResultSet row, int column) throws SQLException {
        return Arrays.stream((Double[]) row.getArray(column).getArray())
                .mapToDouble(value -> value)
                .toArray();
    }
}

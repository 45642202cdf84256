package io.epiloop.analysis.internal.export;

import io.epiloop.analysis.Bands;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.internal.export.Sheet.Column;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays out outcomes.csv, series.csv, trajectories.csv and posterior.csv. A cell is empty if its variant does not have that column. */
public final class ResultSheets {
    private static final int ROWS_AT_A_TIME = 16_384;

    /** 64 MB of results are read at a time, however many series or outcomes there are. */
    private static final int VALUES_AT_A_TIME = 1 << 23;

    private static final Column VARIANT = new Column("variant", Sheet.Type.TEXT);
    private static final Column REPLICATE = new Column("replicate", Sheet.Type.INTEGER);
    private static final Column DAY = new Column("day", Sheet.Type.NUMBER);
    private static final Column NAME = new Column("name", Sheet.Type.TEXT);

    private ResultSheets() {}

    public static Sheet posterior(Results results) {
        Conclusion.Fit fit = results.conclusion().getFit();
        List<Conclusion.Fit.Parameter> parameters = fit.getParametersList();
        return new Sheet(
                Sheet.columns(
                        List.of(),
                        parameters.stream()
                                .map(Conclusion.Fit.Parameter::getName)
                                .toList()),
                sink -> {
                    for (int i = 0; i < fit.getKeysCount(); i++) {
                        int draw = i;
                        sink.add(parameters.stream()
                                .map(parameter -> parameter.getDraws(draw))
                                .toArray());
                    }
                });
    }

    public static Sheet outcomes(Results results) {
        List<Variant> variants = results.scenario().variants();
        List<String> names = Stream.of(
                        variants.stream().flatMap(variant -> variant.swept().keySet().stream()),
                        variants.stream()
                                .flatMap(variant -> variant.draws().stream().map(Draw::name)),
                        variants.stream().flatMap(variant -> variant.outcomes().proper().stream()))
                .flatMap(part -> part)
                .distinct()
                .toList();
        return new Sheet(Sheet.columns(List.of(VARIANT, REPLICATE), names), sink -> {
            for (int v = 0; v < variants.size(); v++) {
                for (Span span : new Span(0, variants.get(v).simulation().replicates()).cut(atATime(names.size()))) {
                    outcomeRows(results, v, names, span, sink);
                }
            }
        });
    }

    /** How many replicates or days to read together, if each has so many values. */
    private static int atATime(long values) {
        return (int) Math.max(1, Math.min(ROWS_AT_A_TIME, VALUES_AT_A_TIME / Math.max(1, values)));
    }

    private static void outcomeRows(Results results, int v, List<String> names, Span span, Sheet.Sink sink)
            throws IOException {
        Variant variant = results.scenario().variants().get(v);
        @Nullable Object[] cells = new Object[2 + names.size()];
        Map<Integer, double[]> varying = new HashMap<>();
        Map<String, Integer> positions = new HashMap<>();
        for (int i = 0; i < variant.outcomes().names().size(); i++) {
            positions.putIfAbsent(variant.outcomes().names().get(i), i);
        }
        for (int i = 0; i < names.size(); i++) {
            int outcome = positions.getOrDefault(names.get(i), -1);
            cells[2 + i] = variant.swept().get(names.get(i));
            if (outcome >= 0) {
                varying.put(2 + i, results.outcome(v, outcome, span));
            }
        }
        cells[0] = variant.name();
        for (int i = 0; i < span.count(); i++) {
            cells[1] = span.first() + i;
            for (Map.Entry<Integer, double[]> column : varying.entrySet()) {
                cells[column.getKey()] = column.getValue()[i];
            }
            sink.add(cells);
        }
    }

    public static Sheet series(Results results) {
        List<Variant> variants = results.scenario().variants();
        List<Column> columns = withDateColumn(
                variants, Sheet.columns(List.of(VARIANT, DAY, NAME), Bands.STATISTICS.subList(0, Bands.IN_CSV)));
        return new Sheet(columns, sink -> {
            for (int v = 0; v < variants.size(); v++) {
                seriesRows(results, v, new Object[columns.size()], sink);
            }
        });
    }

    private static void seriesRows(Results results, int v, @Nullable Object[] cells, Sheet.Sink sink)
            throws IOException {
        Variant variant = results.scenario().variants().get(v);
        List<Integer> all = IntStream.range(0, variant.series().size()).boxed().toList();
        double[] days = variant.outputDays();
        cells[0] = variant.name();
        for (Span rows : new Span(0, days.length).cut(atATime((long) Bands.IN_CSV * all.size()))) {
            double[][][] statistics = Bands.STATISTICS.subList(0, Bands.IN_CSV).stream()
                    .map(name -> results.statistic(v, name, all, rows.first(), rows.end())
                            .toArray(double[][]::new))
                    .toArray(double[][][]::new);
            for (int row = 0; row < rows.count(); row++) {
                cells[cells.length - 1] = date(variant, days[rows.first() + row]);
                cells[1] = days[rows.first() + row];
                for (int series = 0; series < all.size(); series++) {
                    cells[2] = variant.series().get(series).name();
                    for (int i = 0; i < Bands.IN_CSV; i++) {
                        cells[3 + i] = statistics[i][series][row];
                    }
                    sink.add(cells);
                }
            }
        }
    }

    /** One value in each row, as in series.csv, so that a series called "day" cannot clash with that column. */
    public static Sheet trajectories(Results results) {
        List<Variant> variants = results.scenario().variants();
        List<Column> columns =
                withDateColumn(variants, Sheet.columns(List.of(VARIANT, REPLICATE, DAY, NAME), List.of("value")));
        return new Sheet(columns, sink -> {
            for (int v = 0; v < variants.size(); v++) {
                Variant variant = variants.get(v);
                for (Span span : new Span(
                                0,
                                Math.min(
                                        variant.outputs().trajectories(),
                                        variant.simulation().replicates()))
                        .cut(atATime((long) variant.series().size() * variant.outputRows().length))) {
                    trajectoryRows(results, v, span, new Object[columns.size()], sink);
                }
            }
        });
    }

    private static void trajectoryRows(Results results, int v, Span span, @Nullable Object[] cells, Sheet.Sink sink)
            throws IOException {
        Variant variant = results.scenario().variants().get(v);
        List<List<double[]>> courses = IntStream.range(0, variant.series().size())
                .mapToObj(series -> results.courses(v, series, span))
                .toList();
        double[] days = variant.outputDays();
        cells[0] = variant.name();
        for (int i = 0; i < span.count(); i++) {
            cells[1] = span.first() + i;
            for (int row = 0; row < days.length; row++) {
                cells[cells.length - 1] = date(variant, days[row]);
                cells[2] = days[row];
                for (int series = 0; series < courses.size(); series++) {
                    cells[3] = variant.series().get(series).name();
                    cells[4] = courses.get(series).get(i)[row];
                    sink.add(cells);
                }
            }
        }
    }

    /** With a start date there is one more column, at the end so that the others keep their places. */
    private static List<Column> withDateColumn(List<Variant> variants, List<Column> columns) {
        if (variants.stream().anyMatch(variant -> variant.simulation().startDate() != null)) {
            columns.add(new Column("date", Sheet.Type.DATE));
        }
        return columns;
    }

    private static @Nullable LocalDate date(Variant variant, double day) {
        LocalDate start = variant.simulation().startDate();
        return start == null ? null : start.plusDays((long) day);
    }
}

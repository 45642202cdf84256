package io.epiloop.analysis;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.io.Writer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes outcomes.csv and series.csv. Nothing needs quoting and no cell is a formula, because the scenario reader
 * admits no name with a comma or a quote in it, or with a sign at its start.
 */
final class CsvFiles {
    private static final int ROWS_AT_A_TIME = 16_384;

    private CsvFiles() {}

    /** A variant leaves the columns that it does not have empty. */
    static void outcomes(Results results, Writer out) throws IOException {
        List<Variant> variants = results.scenario().variants();
        List<String> columns = Stream.concat(
                        variants.stream().flatMap(variant -> variant.swept().keySet().stream()),
                        variants.stream().flatMap(variant -> variant.outcomes().names().stream()))
                .distinct()
                .toList();
        out.write("variant,replicate" + columns.stream().map(name -> "," + name).collect(Collectors.joining()) + "\n");
        for (int v = 0; v < variants.size(); v++) {
            int replicates = variants.get(v).simulation().replicates();
            for (int first = 0; first < replicates; first += ROWS_AT_A_TIME) {
                outcomeRows(results, v, columns, new Span(first, Math.min(ROWS_AT_A_TIME, replicates - first)), out);
            }
        }
    }

    private static void outcomeRows(Results results, int v, List<String> columns, Span span, Writer out)
            throws IOException {
        Variant variant = results.scenario().variants().get(v);
        List<IntFunction<String>> cells = new ArrayList<>();
        for (String column : columns) {
            int outcome = variant.outcomes().names().indexOf(column);
            if (outcome >= 0) {
                double[] values = results.outcome(v, outcome, span);
                cells.add(i -> Numbers.text(values[i]));
            } else {
                Double swept = variant.swept().get(column);
                String text = swept == null ? "" : Numbers.text(swept);
                cells.add(i -> text);
            }
        }
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < span.count(); i++) {
            line.setLength(0);
            line.append(variant.name()).append(',').append(span.first() + i);
            for (IntFunction<String> cell : cells) {
                line.append(',').append(cell.apply(i));
            }
            out.append(line.append('\n'));
        }
    }

    /** With a start date there is one more column, at the end so that the others keep their places. */
    static void series(Results results, Writer out) throws IOException {
        List<Variant> variants = results.scenario().variants();
        boolean dated =
                variants.stream().anyMatch(variant -> variant.simulation().startDate() != null);
        out.write("variant,day,name," + String.join(",", Bands.STATISTICS.subList(0, Bands.IN_CSV))
                + (dated ? ",date\n" : "\n"));
        for (int v = 0; v < variants.size(); v++) {
            seriesRows(results, v, dated, out);
        }
    }

    private static void seriesRows(Results results, int v, boolean dated, Writer out) throws IOException {
        Variant variant = results.scenario().variants().get(v);
        List<Bands> bands = IntStream.range(0, variant.series().size())
                .mapToObj(series -> results.bands(v, series))
                .toList();
        double[] days = variant.simulation().reportDays();
        LocalDate start = variant.simulation().startDate();
        StringBuilder line = new StringBuilder();
        for (int row = 0; row < days.length; row++) {
            String prefix = variant.name() + "," + Numbers.text(days[row]) + ",";
            String suffix = !dated ? "\n" : start == null ? ",\n" : "," + start.plusDays((long) days[row]) + "\n";
            for (int series = 0; series < bands.size(); series++) {
                line.setLength(0);
                line.append(prefix).append(variant.series().get(series).name());
                for (double[] statistic : bands.get(series).columns().subList(0, Bands.IN_CSV)) {
                    line.append(',').append(Numbers.text(statistic[row]));
                }
                out.append(line.append(suffix));
            }
        }
    }
}

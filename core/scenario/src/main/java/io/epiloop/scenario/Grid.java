package io.epiloop.scenario;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The numbers of a table that has no dates: one column, or all of them as a matrix. */
final class Grid {
    /** The labels are empty where the file has none. */
    record Labelled(List<String> rowLabels, List<String> columnLabels, double[][] values) {}

    private Grid() {}

    /** If the name is null, there must be one column of numbers. */
    static Labelled column(Table table, @Nullable String name, @Nullable String decimal) {
        List<Table.Row> rows = table.plainRows();
        int[] numeric = numericColumns(table, rows);
        if (name == null && numeric.length != 1) {
            throw new InvalidScenarioException(0, "choose one of its columns with 'column': " + table.names(numeric));
        }
        return of(
                table,
                rows,
                new int[] {name == null ? numeric[0] : table.column(name, "column")},
                table.header(),
                decimal);
    }

    /** Labels that are numbers, such as ages, are told from values by the size that is expected. */
    static Labelled matrix(Table table, int height, int width, @Nullable String decimal) {
        List<Table.Row> rows = table.plainRows();
        List<String> header = table.header();
        if (rows.size() == height + 1
                && header.stream().allMatch(String::isEmpty)
                && looksLikeLabels(rows.get(0).cells())
                && (header.size() == width || !Numerals.looksLikeOne(rows.get(0).get(0)))) {
            header = rows.get(0).cells();
            rows = rows.subList(1, rows.size());
        }
        List<String> names = header;
        int[] columns = Arrays.stream(numericColumns(table, rows))
                .filter(i -> !Table.isTotal(names.get(i)))
                .toArray();
        int labels = columns.length == width + 1
                        && looksLikeLabels(
                                rows.stream().map(row -> row.get(columns[0])).toList())
                ? 1
                : 0;
        if (rows.size() != height || columns.length - labels != width) {
            throw new InvalidScenarioException(
                    0,
                    "it has " + rows.size() + " rows of " + columns.length + " numbers, and the strata need " + height
                            + " of " + width);
        }
        return of(table, rows, Arrays.copyOfRange(columns, labels, columns.length), header, decimal);
    }

    /** Whole numbers that rise, but for a corner. */
    private static boolean looksLikeLabels(List<String> cells) {
        double[] numbers = cells.stream()
                .filter(Numerals::looksLikeOne)
                .mapToDouble(TextRows::number)
                .toArray();
        return IntStream.range(0, numbers.length)
                .allMatch(i -> numbers[i] == Math.rint(numbers[i]) && (i == 0 || numbers[i] > numbers[i - 1]));
    }

    private static int[] numericColumns(Table table, List<Table.Row> rows) {
        return IntStream.range(0, table.header().size())
                .filter(i -> 2
                                * rows.stream()
                                        .limit(100)
                                        .filter(row -> Numerals.looksLikeOne(row.get(i)))
                                        .count()
                        > Math.min(100, rows.size()))
                .toArray();
    }

    private static Labelled of(
            Table table, List<Table.Row> rows, int[] columns, List<String> header, @Nullable String decimal) {
        if (rows.isEmpty()) {
            throw new InvalidScenarioException(0, "it has no rows");
        }
        Numerals numerals = Numerals.of(
                table,
                rows.stream()
                        .flatMap(row -> Arrays.stream(columns).mapToObj(row::get))
                        .toList(),
                false,
                decimal,
                "'decimal'");
        double[][] values = rows.stream()
                .map(row -> Arrays.stream(columns)
                        .mapToDouble(i -> {
                            double value = numerals.read(row.get(i), row.line());
                            if (Double.isNaN(value)) {
                                throw new InvalidScenarioException(
                                        row.line(), table.names(new int[] {i}) + " has no value here");
                            }
                            return value;
                        })
                        .toArray())
                .toArray(double[][]::new);
        return new Labelled(
                rows.stream().map(row -> columns[0] > 0 ? row.get(0) : "").toList(),
                Arrays.stream(columns).mapToObj(header::get).toList(),
                values);
    }
}

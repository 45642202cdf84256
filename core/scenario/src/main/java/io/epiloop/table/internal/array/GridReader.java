package io.epiloop.table.internal.array;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.ErrorValues;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.TableMargins;
import io.epiloop.table.internal.Totals;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the values for one index from a column of a table, or for two from a matrix. They come in the order of the labels. */
final class GridReader {
    private final DataTable table;
    private final List<Row> rows;
    private final @Nullable String decimal;

    private GridReader(DataTable table, @Nullable String decimal) {
        this.table = table;
        this.rows = table.rowsWithoutNotes();
        this.decimal = decimal;
    }

    /**
     * The values for one index, from the named column. If the name is null, the table must have one column of values,
     * or one row.
     */
    static double[] column(DataTable table, StrataIndex index, @Nullable String name, @Nullable String decimal) {
        GridReader grid = new GridReader(table, decimal);
        if (grid.rows.size() > index.size() && grid.startsWithYears(index)) {
            return column(table.headedByFirstRow(), index, name, decimal);
        }
        if (name == null && grid.rows.size() == 1 && index.size() > 1) {
            GridReader wide = new GridReader(table.splitAtSpaces(), decimal);
            int[] columns = wide.numericColumns();
            return wide.values(
                    new int[] {0}, columns, wide.across(columns).places(index.name(), index.labels(), table));
        }
        int[] column = {name == null ? grid.onlyColumn(index) : table.column(name, "column")};
        int labels = grid.labelColumn(index, column);
        table.noteUnused(i -> i == column[0] || i == labels);
        return grid.values(
                grid.down(labels, column).places(index.name(), index.labels(), table), column, new int[] {0});
    }

    /** The values for two indices, row by row. */
    static double[] matrix(DataTable table, StrataIndex down, StrataIndex across, @Nullable String decimal) {
        GridReader grid = new GridReader(table, decimal);
        if (grid.startsWithNumberedHeader(down, across)) {
            return matrix(table.headedByFirstRow(), down, across, decimal);
        }
        if (!down.labels().equals(across.labels()) && !across.isAmong(table.header()) && down.isAmong(table.header())) {
            int labels = grid.labelColumn(across, new int[0]);
            if (labels >= 0 && across.isAmong(grid.cells(labels))) {
                table.note(across.name() + " runs down the rows, and " + down.name() + " across the columns");
                double[] turned = grid.matrix(across, down);
                return IntStream.range(0, turned.length)
                        .mapToDouble(i -> turned[i % across.size() * down.size() + i / across.size()])
                        .toArray();
            }
        }
        return grid.matrix(down, across);
    }

    private double[] matrix(StrataIndex down, StrataIndex across) {
        int[] numeric = numericColumns();
        int[] columns = numeric.length > across.size() && startsWithLabels(numeric, down, across)
                ? Arrays.copyOfRange(numeric, 1, numeric.length)
                : numeric;
        int labels = labelColumn(down, columns);
        GridAxis rowAxis = down(labels, columns);
        GridAxis columnAxis = across(columns);
        boolean isLabelled = down.isAmong(rowAxis.given()) || across.isAmong(columnAxis.given());
        if (rows.size() < down.size()
                || columns.length < across.size()
                || (!isLabelled
                        && rows.size() > down.size()
                        && numeric.length > across.size()
                        && !rowAxis.endsInTotal()
                        && rowAxis.given().stream().noneMatch(Totals::startsWithTotalLabel))) {
            throw new InvalidScenarioException(
                    0,
                    "it has " + rows.size() + " rows of " + numeric.length + " numbers, and the strata need "
                            + down.size() + " of " + across.size()
                            + ", or a long table with a column of labels for each index");
        }
        table.noteUnused(i -> i == labels || Arrays.binarySearch(columns, i) >= 0);
        if (down.labels().equals(across.labels())) {
            boolean areRowsLabelled = down.isAmong(rowAxis.given());
            boolean areColumnsLabelled = across.isAmong(columnAxis.given());
            if (areColumnsLabelled && !areRowsLabelled) {
                int[] places = columnAxis.places(across.name(), across.labels(), table);
                return values(rowAxis.placesFollowing(columnAxis, places, down, table), columns, places);
            }
            if (areRowsLabelled && !areColumnsLabelled) {
                int[] places = rowAxis.places(down.name(), down.labels(), table);
                return values(places, columns, columnAxis.placesFollowing(rowAxis, places, across, table));
            }
            if (!isLabelled && rowAxis.isReorderingOf(columnAxis)) {
                throw new InvalidScenarioException(
                        0,
                        "its rows and its columns are in different orders, and neither are the labels; label them "
                                + DataTable.listed(down.labels()));
            }
        }
        return values(
                rowAxis.places(down.name(), down.labels(), table),
                columns,
                columnAxis.places(across.name(), across.labels(), table));
    }

    /** Whether the first row is a header such as "age,2020,2021", which was taken for data. */
    private boolean startsWithYears(StrataIndex index) {
        List<String> first = rows.get(0).cells();
        return !table.hasHeader()
                && (first.get(0).isEmpty() || TableMargins.isText(first.get(0)))
                && first.stream()
                        .filter(LocaleNumberParser::looksLikeNumber)
                        .allMatch(cell -> cell.matches("(19|20)\\d\\d"))
                && index.isAmong(cells(0).subList(1, rows.size()))
                && !down(0, numericColumns()).startsWithTotal();
    }

    /**
     * Whether the first row is a header of numeric labels, such as ages. It can be only if the table has more rows than
     * the index has labels.
     */
    private boolean startsWithNumberedHeader(StrataIndex down, StrataIndex across) {
        if (table.hasHeader() || rows.size() <= down.size()) {
            return false;
        }
        List<String> first = rows.get(0).cells();
        boolean hasCorner = !LocaleNumberParser.looksLikeNumber(first.get(0));
        GridAxis all = down(LabelMatcher.NONE, numericColumns());
        return (across.isAmong(first) || risesInWholeNumbers(first))
                && (first.get(0).isEmpty()
                        || ((hasCorner || first.size() == across.size())
                                && !all.endsInTotal()
                                && !all.startsWithTotal())
                        || (across.isAmong(first) && down.isAmong(cells(0).subList(1, rows.size()))));
    }

    /** Whether the first of too many columns of numbers holds labels. If not, the last may be a total. */
    private boolean startsWithLabels(int[] numeric, StrataIndex down, StrataIndex across) {
        List<String> names =
                Arrays.stream(numeric).skip(1).mapToObj(table.header()::get).toList();
        List<String> cells = cells(numeric[0]);
        return (down.isAmong(cells) || risesInWholeNumbers(cells))
                && (across.isAmong(names)
                        || (table.hasHeader() && table.header().get(numeric[0]).isEmpty())
                        || numeric.length > across.size() + 1
                        || !(across(numeric).endsInTotal()
                                || Totals.startsWithTotalLabel(names.get(names.size() - 1))));
    }

    private static boolean risesInWholeNumbers(List<String> cells) {
        double[] numbers = cells.stream()
                .filter(LocaleNumberParser::looksLikeNumber)
                .mapToDouble(LocaleNumberParser::plainNumber)
                .toArray();
        return IntStream.range(0, numbers.length)
                .allMatch(i -> numbers[i] == Math.rint(numbers[i]) && (i == 0 || numbers[i] > numbers[i - 1]));
    }

    /** The only column of numbers, apart from row numbers and numeric labels. */
    private int onlyColumn(StrataIndex index) {
        int[] numeric = numericColumns();
        int[] values = Arrays.stream(numeric)
                .filter(i -> i == numeric[numeric.length - 1] || !(table.numbersRows(i) || index.isAmong(cells(i))))
                .toArray();
        if (values.length != 1) {
            throw new InvalidScenarioException(
                    0,
                    "choose one of its columns with 'column': "
                            + table.names(values.length == 0 ? table.columnsWhere(i -> true) : values));
        }
        return values[0];
    }

    /**
     * The column that matches the most labels; in a tie, row numbers lose. If none matches, it is the first column of
     * text, or else a first column that holds no values.
     */
    private int labelColumn(StrataIndex index, int[] values) {
        int[] others = table.columnsWhere(i -> Arrays.binarySearch(values, i) < 0);
        return Arrays.stream(others)
                .boxed()
                .filter(i ->
                        matches(index, i) > 0 && (table.mostly(i, TableMargins::isText) || index.isAmong(cells(i))))
                .max(Comparator.comparingLong((Integer i) -> matches(index, i))
                        .thenComparing(i -> !TableMargins.countsRows(cells(i)))
                        .thenComparing(i -> -i))
                .or(() -> Arrays.stream(others)
                        .filter(i -> table.mostly(i, TableMargins::isText))
                        .boxed()
                        .findFirst())
                .orElse(others.length > 0 && others[0] == 0 ? 0 : LabelMatcher.NONE);
    }

    private long matches(StrataIndex index, int column) {
        return Arrays.stream(LabelMatcher.match(index.labels(), cells(column)))
                .filter(place -> place != LabelMatcher.NONE)
                .count();
    }

    /** A column of nothing but error values counts, so that they are reported. */
    private int[] numericColumns() {
        return table.columnsWhere(i -> table.mostly(i, LocaleNumberParser::looksLikeNumber)
                || (!table.mostly(i, TableMargins::isText) && cells(i).stream().anyMatch(ErrorValues::isError)));
    }

    private List<String> cells(int column) {
        return rows.stream().map(row -> row.get(column)).toList();
    }

    private GridAxis down(int labels, int[] columns) {
        LocaleNumberParser numberParser = LocaleNumberParser.of(table, rows, columns, decimal);
        return new GridAxis(
                "rows",
                rows.stream()
                        .map(row -> labels != LabelMatcher.NONE
                                ? row.label(labels)
                                : Totals.startsWithTotalLabel(row.caption()) ? row.caption() : "")
                        .toList(),
                rows.stream()
                        .map(row -> Arrays.stream(columns)
                                .mapToDouble(i -> numberParser.peek(row.get(i)))
                                .toArray())
                        .toArray(double[][]::new));
    }

    private GridAxis across(int[] columns) {
        LocaleNumberParser numberParser = LocaleNumberParser.of(table, rows, columns, decimal);
        return new GridAxis(
                "columns",
                Arrays.stream(columns).mapToObj(table.header()::get).toList(),
                Arrays.stream(columns)
                        .mapToObj(i -> rows.stream()
                                .mapToDouble(row -> numberParser.peek(row.get(i)))
                                .toArray())
                        .toArray(double[][]::new));
    }

    private double[] values(int[] rowPlaces, int[] columns, int[] columnPlaces) {
        LocaleNumberParser numberParser = LocaleNumberParser.of(table, rows, columns, decimal);
        return Arrays.stream(rowPlaces)
                .mapToObj(rows::get)
                .flatMapToDouble(row ->
                        Arrays.stream(columnPlaces).mapToDouble(i -> numberParser.required(table, row, columns[i])))
                .toArray();
    }
}

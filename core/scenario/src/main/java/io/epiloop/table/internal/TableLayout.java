package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the header and the data among the rows of a file.
 *
 * @param separator the separator of the cells; ';' if the file turned out to be one column with decimal commas
 * @param margin how many empty columns were cut off on the left
 */
record TableLayout(char separator, List<String> header, List<Row> rows, int margin, List<String> notes) {
    static TableLayout of(List<Row> written, char separator) {
        int margin = TableMargins.emptyOnTheLeft(written);
        int end = written.stream()
                .mapToInt(row -> row.trimmed().cells().size())
                .max()
                .orElse(0);
        List<Row> all = written.stream().map(row -> row.between(margin, end)).toList();
        int width = usualWidth(all);
        int first = firstOfData(all, width, separator);
        int named = first - (first > 1 && TableMargins.isUnits(all.get(first - 1)) ? 2 : 1);
        List<Row> data = all.subList(first, all.size());
        Row above = named >= 0 ? all.get(named) : new Row(0, List.of());
        boolean isOneColumn = above.cells().size() == 1 && width == 2 && separator == ',' && isOneColumn(data);
        boolean lacksCorner = !isOneColumn && lacksCorner(above, data, width);
        boolean isHeader = isOneColumn || lacksCorner || !TableMargins.isNote(above, width);
        List<String> notes = new ArrayList<>();
        List<Row> titles = all.subList(0, Math.max(0, isHeader ? named : first));
        if (!titles.isEmpty()) {
            notes.add(TableMargins.leftOut("titles", titles));
        }
        if (isOneColumn) {
            List<Row> joined = data.stream()
                    .map(row -> new Row(row.line(), List.of(String.join(",", row.cells()))))
                    .toList();
            return new TableLayout(';', above.cells(), joined, margin, notes);
        }
        if (lacksCorner) {
            notes.add("the header is one name short, so the first column is read as the names of the rows");
        }
        List<String> header = Stream.concat(
                        lacksCorner ? Stream.of("") : Stream.empty(),
                        isHeader ? above.cells().stream() : Stream.empty())
                .toList();
        int columns = Math.max(width, header.size());
        List<Row> rows = data.stream()
                .filter(row -> !row.cells().equals(header))
                .map(row -> fitted(separator == ' ' ? row.proseJoined() : row, columns))
                .toList();
        return new TableLayout(separator, new Row(0, header).padded(columns).cells(), rows, margin, notes);
    }

    /** The layout whose header is the first row with this name in a cell, in any case. */
    static Optional<TableLayout> headedBy(String column, List<Row> written, char separator) {
        int named = 0;
        while (named < written.size() && written.get(named).cells().stream().noneMatch(column::equalsIgnoreCase)) {
            named++;
        }
        if (named == written.size()) {
            return Optional.empty();
        }
        List<String> header = written.get(named).trimmed().cells();
        List<Row> data = written.subList(named + 1, written.size()).stream()
                .map(Row::trimmed)
                .filter(row -> !row.cells().equals(header))
                .toList();
        if (data.isEmpty() || data.stream().anyMatch(row -> row.cells().size() > header.size())) {
            return Optional.empty();
        }
        List<String> notes = named > 0 ? List.of(TableMargins.leftOut("titles", written.subList(0, named))) : List.of();
        return Optional.of(new TableLayout(
                separator,
                header,
                data.stream().map(row -> row.padded(header.size())).toList(),
                0,
                notes));
    }

    /**
     * The commonest width among the rows that hold numbers. In a small table, titles and notes could outnumber those.
     */
    private static int usualWidth(List<Row> all) {
        List<Row> numeric = all.stream()
                .limit(200)
                .filter(row -> row.cells().stream().anyMatch(LocaleNumberParser::looksLikeNumber))
                .toList();
        return DelimitedText.usualWidth(numeric.isEmpty() ? all : numeric);
    }

    private static int firstOfData(List<Row> all, int width, char separator) {
        int first = IntStream.range(0, all.size())
                .filter(i -> startsData(all, i, width, separator))
                .findFirst()
                .orElseThrow(() -> new InvalidScenarioException(0, DataTable.NO_NUMBERS));
        while (first > 0 && lacksItsNumber(all, first - 1, width)) {
            first--;
        }
        return first;
    }

    /**
     * Whether a row that holds no number is data all the same, with a gap or a typing error, and not the header. The
     * signs are labels that come again below it, and a fuller row above it.
     */
    private static boolean lacksItsNumber(List<Row> all, int index, int width) {
        Row row = all.get(index).padded(width);
        if (row.cells().size() > width || TableMargins.isUnits(row)) {
            return false;
        }
        Row above = index > 0 ? all.get(index - 1) : new Row(0, List.of());
        if (row.filled() == 1) {
            return width > 1
                    && above.filled() == width
                    && above.cells().stream().allMatch(TableMargins::isText)
                    && (!row.get(0).isEmpty() || !TableMargins.isText(row.caption()));
        }
        List<Row> below = all.subList(index + 1, all.size()).stream()
                .filter(other -> other.cells().size() == width && !other.cells().equals(row.cells()))
                .toList();
        long repeated = IntStream.range(0, width)
                .filter(i -> TableMargins.isText(row.get(i))
                        && below.stream().anyMatch(other -> other.get(i).equals(row.get(i))))
                .count();
        boolean hasGap = LocaleNumberParser.isMissing(row.get(width - 1))
                && below.stream().anyMatch(other -> LocaleNumberParser.looksLikeNumber(other.get(width - 1)));
        boolean isBelowHeader = above.filled() >= Math.max(row.filled(), width - 1L)
                && above.cells().size() == width;
        return isBelowHeader ? repeated > 0 || hasGap : repeated > 1 && hasGap;
    }

    /**
     * Whether the header is one name short. R's write.table and a printed matrix give the column of row names no name.
     */
    private static boolean lacksCorner(Row above, List<Row> data, int width) {
        if (above.cells().size() != width - 1) {
            return false;
        }
        List<Row> full =
                data.stream().filter(row -> !TableMargins.isNote(row, width)).toList();
        List<String> names = full.stream().map(row -> row.get(0)).toList();
        return above.filled() == width - 1
                && full.stream()
                        .allMatch(row -> row.cells().size() == width
                                && !row.get(width - 1).isEmpty())
                && !TableMargins.isText(full.get(0).get(width - 1))
                && (width > 2
                        ? TableMargins.countsRows(names) || names.stream().allMatch(TableMargins::isText)
                        : TableMargins.countsRows(names) && !above.get(0).contains(" "));
    }

    /**
     * Whether the data start at a row. A title with a year in it can look like data, so the rows around it must agree.
     */
    private static boolean startsData(List<Row> all, int index, int width, char separator) {
        Row row = all.get(index);
        // Cut at its spaces, a title with a year in it has a number too.
        boolean isProse = separator == ' ' && row.cells().size() != width;
        return isData(row, width)
                && !isProse
                && (index + 1 == all.size()
                        || isData(all.get(index + 1), width)
                        || TableMargins.isNote(all.get(index + 1), width)
                        || (index > 0 && !TableMargins.isNote(all.get(index - 1), width)));
    }

    private static boolean isData(Row row, int width) {
        long dates = row.cells().stream().filter(DateParser::looksLikeDate).count();
        long numbers = row.cells().stream()
                .filter(cell -> LocaleNumberParser.looksLikeNumber(cell) && !DateParser.looksLikeDate(cell))
                .count();
        boolean hasFailed = row.cells().stream().anyMatch(ErrorValues::isError)
                || (row.cells().stream().noneMatch(TableMargins::isText)
                        && row.cells().stream().anyMatch(cell -> cell.matches("(?i)na|nan")));
        return (hasFailed && dates < 3)
                || ((row.filled() > 1 || width == 1)
                        && (numbers > 0 || (dates > 0 && dates < 3 && dates < row.filled())));
    }

    /** Under a header of one name, "0,25" is a number with a decimal comma. */
    private static boolean isOneColumn(List<Row> rows) {
        return rows.stream()
                .map(row -> String.join(",", row.cells()))
                .allMatch(cell -> cell.matches("[-+]?\\d+(,\\d+)?([eE][-+]?\\d+)?") || ErrorValues.isError(cell));
    }

    private static Row fitted(Row row, int columns) {
        if (row.trimmed().cells().size() > columns
                && row.cells().stream().anyMatch(LocaleNumberParser::looksLikeNumber)) {
            throw new InvalidScenarioException(
                    row.line(),
                    "this row has " + row.cells().size() + " cells where the others have " + columns
                            + "; put quotes round a cell that holds the separator");
        }
        return row.between(0, columns).padded(columns);
    }
}

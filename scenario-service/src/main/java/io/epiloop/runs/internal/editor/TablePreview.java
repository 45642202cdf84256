package io.epiloop.runs.internal.editor;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.reader.FileKeys;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DateParser;
import io.epiloop.table.internal.LocaleNumberParser;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The preview of a table: what each column holds, and the first rows. */
final class TablePreview {
    private static final int MOST_COLUMNS = 12;

    /** What a column holds, and how a cell of it is understood. */
    private record Content(String words, UnaryOperator<String> understood) {}

    private final DataTable table;
    private final List<DataTable.Row> rows;
    private final FilePreview.Reading reading;
    private final List<String> doubts = new ArrayList<>();

    private TablePreview(DataTable table, FilePreview.Reading reading) {
        this.table = table;
        this.reading = reading;
        rows = table.rowsWithoutNotes();
    }

    static FilePreview of(DataTable table, FilePreview.Reading reading) {
        return new TablePreview(table, reading).preview();
    }

    private FilePreview preview() {
        int all = table.header().size();
        int shown = Math.min(all, MOST_COLUMNS);
        List<Content> contents =
                IntStream.range(0, shown).mapToObj(this::content).toList();
        return new FilePreview(
                FilePreview.count(rows.size(), "row") + " and " + FilePreview.count(all, "column")
                        + (table.hasHeader() ? "" : ", with no header")
                        + (shown < all ? "; the first " + shown + " are shown" : ""),
                IntStream.range(0, shown)
                        .mapToObj(i -> new FilePreview.Column(
                                FilePreview.cut(table.names(i)), contents.get(i).words()))
                        .toList(),
                rows.stream()
                        .limit(FilePreview.ROWS)
                        .map(row -> IntStream.range(0, shown)
                                .mapToObj(i -> FilePreview.cut(
                                        contents.get(i).understood().apply(row.get(i))))
                                .toList())
                        .toList(),
                Stream.concat(table.notes().stream(), doubts.stream().distinct())
                        .toList(),
                "");
    }

    private Content content(int column) {
        List<String> cells = DataTable.cells(rows, column);
        try {
            if (table.mostly(column, DateParser::looksLikeDate)) {
                return dates(cells);
            }
            return table.mostly(column, LocaleNumberParser::looksLikeNumber)
                    ? numbers(column, cells)
                    : new Content(FilePreview.count(cells.stream().distinct().count(), "different text"), cell -> cell);
        } catch (InvalidScenarioException e) {
            doubts.add(e.problems().get(0).toString());
            return new Content("ambiguous, so shown as written", cell -> cell);
        }
    }

    private Content dates(List<String> cells) {
        DateParser parser = DateParser.of(cells, reading.get(FileKeys.DATE_ORDER), "'date_order'");
        List<LocalDate> dates = cells.stream()
                .flatMap(cell -> parser.read(cell).stream())
                .sorted()
                .toList();
        return new Content(
                range("dates", dates.stream().map(LocalDate::toString).toList()),
                cell -> parser.read(cell).map(LocalDate::toString).orElse(cell));
    }

    private Content numbers(int column, List<String> cells) {
        LocaleNumberParser parser =
                LocaleNumberParser.of(table, rows, new int[] {column}, reading.get(FileKeys.DECIMAL));
        List<String> numbers = cells.stream()
                .filter(LocaleNumberParser::looksLikeNumber)
                .mapToDouble(cell -> parser.read(cell, 0))
                .sorted()
                .mapToObj(number -> Numbers.text(Numbers.rounded(number, number == Math.rint(number) ? 16 : 6)))
                .toList();
        return new Content(
                range("numbers", numbers),
                cell -> Double.isNaN(parser.peek(cell)) ? cell : Numbers.text(parser.peek(cell)));
    }

    private String range(String kind, List<String> sorted) {
        int others = rows.size() - sorted.size();
        return (sorted.isEmpty()
                        ? "no " + kind
                        : kind + " from " + sorted.get(0) + " to " + sorted.get(sorted.size() - 1))
                + (others > 0 ? "; none in " + FilePreview.count(others, "row") : "");
    }
}

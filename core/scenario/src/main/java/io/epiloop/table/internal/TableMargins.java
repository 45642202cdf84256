package io.epiloop.table.internal;

import io.epiloop.table.internal.DataTable.Row;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What people and programs put round the data of a table or a graph file: titles, notes, row numbers and empty columns. */
public final class TableMargins {
    /** What R, pandas and people call a column that numbers the rows. */
    private static final Pattern ROW_NUMBERS =
            Pattern.compile("(?i)|#|\\.\\.\\.1|unnamed: 0|index|row[ _.]?(id|names?|number)?|n[or]\\.?|edge[ _]?(id)?");

    private TableMargins() {}

    /** Whether a row is a title or a footnote: one text alone at the start of a wider table. */
    public static boolean isNote(Row row, int width) {
        return width > 1 && row.filled() == 1 && isText(row.get(0));
    }

    /** Whether a cell holds text, and not a number, a date, an error value or nothing. */
    public static boolean isText(String cell) {
        return !LocaleNumberParser.isMissing(cell)
                && !LocaleNumberParser.looksLikeNumber(cell)
                && !ErrorValues.isError(cell)
                && !DateParser.looksLikeDate(cell);
    }

    /** Whether a row is a second header, of dashes and units in brackets. */
    public static boolean isUnits(Row row) {
        return row.cells().stream().allMatch(cell -> cell.matches("-?|[(\\[].*[)\\]]"));
    }

    /** How many columns on the left are empty in all rows. */
    static int emptyOnTheLeft(List<Row> rows) {
        if (rows.stream().anyMatch(row -> !row.cells().isEmpty() && !row.get(0).isEmpty())) {
            return 0;
        }
        return rows.stream()
                .mapToInt(row ->
                        (int) row.cells().stream().takeWhile(String::isEmpty).count())
                .min()
                .orElse(0);
    }

    public static boolean namesRowNumbers(String name) {
        return ROW_NUMBERS.matcher(name).matches();
    }

    /** Whether the cells count up in steps of one, from 0 or 1. */
    public static boolean countsRows(List<String> cells) {
        int first = !cells.isEmpty() && cells.get(0).equals("0") ? 0 : 1;
        return cells.size() > 1
                && IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals(Integer.toString(first + i)));
    }

    /** The note for rows that are no data, such as "left out as titles: line 1 (Deaths by day)". */
    public static String leftOut(String what, List<Row> rows) {
        return "left out as " + what + ": "
                + DataTable.listed(rows.stream()
                        .map(row -> "line " + row.line() + " (" + row.caption() + ")")
                        .toList());
    }
}

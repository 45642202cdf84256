package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable.Row;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One column of a table of draws. The rows that are left out do not depend on the column, so that the parameters of a file keep
 * sharing a row.
 *
 * @param column its name among {@code columns}, which are all those of the file
 */
public record DrawTable(double[] values, String column, List<String> columns, List<String> notes) {
    private static final Pattern SUMMARY =
            Pattern.compile("(?iu)(mean|average|median|sd|std|st\\.? ?dev|min(imum)?|max(imum)?|count)\\W*");
    private static final int MOST_SUMMARIES = 10;

    /** Fewer numbers than this may add up to the last row by chance, as 1, 2, 3, 4 and 10 do. */
    private static final int FEWEST_TO_TELL = 6;

    /** With {@code dividesPercent}, 0.7% is 0.7 / 100 and not 0.007, as it is in a scenario that release 0.1.0 resolved. */
    public static DrawTable read(DataTable file, String name, @Nullable String decimal, boolean dividesPercent) {
        DataTable table = file.naming(name);
        int column = table.column(name, "column");
        List<Row> rows = withoutSummaries(table, decimal);
        if (rows.isEmpty()) {
            throw new InvalidScenarioException(0, "it has no rows");
        }
        LocaleNumberParser numerals = LocaleNumberParser.of(table, rows, new int[] {column}, decimal);
        double[] values = rows.stream()
                .mapToDouble(row -> dividesPercent && row.get(column).endsWith("%")
                        ? numerals.read(row.get(column).replaceFirst(" ?%$", ""), row.line()) / 100
                        : numerals.required(table, row, column))
                .toArray();
        List<String> columns = Arrays.stream(table.columnsWhere(
                        i -> rows.stream().anyMatch(row -> !row.get(i).isEmpty())))
                .mapToObj(table::names)
                .toList();
        return new DrawTable(values, table.names(column), columns, table.notes());
    }

    private static List<Row> withoutSummaries(DataTable table, @Nullable String decimal) {
        List<Row> all = table.rowsWithoutNotes();
        // Where every row has a name, "median" may be that of a draw.
        List<Row> rows = table.without(
                "totals or summaries",
                all,
                row -> Totals.startsWithWord(row.caption())
                        || (SUMMARY.matcher(row.caption()).matches() && isLabelled(row, all.get(0))));
        int[] numeric = table.columnsWhere(i -> table.mostly(i, LocaleNumberParser::looksLikeOne));
        LocaleNumberParser numerals = LocaleNumberParser.of(table, rows, numeric, decimal);
        // Rows at the end that have a label, where the draws have none or a number.
        int end = rows.size();
        while (end > 0 && rows.size() - end <= MOST_SUMMARIES && isLabelled(rows.get(end - 1), rows.get(0))) {
            end--;
        }
        boolean areLabelled = end < rows.size() && rows.size() - end <= MOST_SUMMARIES;
        List<Row> draws = rows.subList(0, areLabelled ? end : Math.max(0, rows.size() - 1));
        List<Row> closing = rows.subList(draws.size(), rows.size());
        if (draws.size() < 2) {
            return rows;
        }
        if (areLabelled
                && closing.stream()
                        .anyMatch(row -> summed(row, draws, numeric, numerals, 1) > 0
                                || summed(row, draws, numeric, numerals, draws.size()) > 0)) {
            table.note(Margins.leftOut("totals or summaries", closing));
            return draws;
        }
        long parts = areLabelled ? 0 : summed(closing.get(0), draws, numeric, numerals, 1);
        if (parts >= FEWEST_TO_TELL && draws.size() > 2) {
            table.note(Margins.leftOut("the total of the rows above", closing));
            return draws;
        }
        if (parts > 1 || areLabelled) {
            table.note("line " + closing.get(0).line()
                    + (areLabelled ? " has a label" : " equals the sum of the rows above")
                    + ", and is read as a draw; remove it if it is a summary");
        }
        return rows;
    }

    /** Names such as draw1 and draw2 count as numbers. */
    private static boolean isLabelled(Row row, Row first) {
        return Margins.isText(row.get(0))
                && (!Margins.isText(first.get(0))
                        || (first.get(0).matches(".*\\d.*") && !row.get(0).matches(".*\\d.*")));
    }

    /** How many numbers other than 0 add up to a row, once divided; 0 unless all its numbers are such sums. */
    private static long summed(Row row, List<Row> draws, int[] columns, LocaleNumberParser numerals, int divisor) {
        long parts = 0;
        for (int column : IntStream.of(columns)
                .filter(i -> LocaleNumberParser.looksLikeOne(row.get(i)))
                .toArray()) {
            double[] values = draws.stream()
                    .mapToDouble(each -> numerals.peek(each.get(column)))
                    .toArray();
            double total = numerals.peek(row.get(column));
            double sum = Arrays.stream(values).sum() / divisor;
            if (!Totals.isRounded(total, sum)) {
                return 0;
            }
            // One huge draw is nearly the sum too, so only those parts count that the comparison can see.
            double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
            parts += divisor > 1 || Math.abs(total) > 1.1 * largest
                    ? Arrays.stream(values).filter(value -> value != 0).count()
                    : 0;
        }
        return parts;
    }
}

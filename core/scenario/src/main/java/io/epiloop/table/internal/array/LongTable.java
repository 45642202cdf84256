package io.epiloop.table.internal.array;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.Margins;
import io.epiloop.table.internal.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a table with a column of labels for each index and a row for each value. Combinations that it leaves out are 0. */
final class LongTable {
    private final DataTable table;
    private final List<Row> rows;
    private final List<StrataIndex> indices;
    private final int[] keys;
    private final @Nullable String column;

    LongTable(DataTable table, List<StrataIndex> indices, @Nullable String column) {
        this.table = table;
        this.rows = table.rowsWithoutNotes();
        this.indices = indices;
        this.column = column;
        this.keys = KeyColumns.of(
                table, rows, indices, column == null ? LabelMatcher.NONE : table.column(column, "column"));
    }

    boolean hasKeys() {
        return LabelMatcher.isComplete(keys);
    }

    /** Without a header, columns of numbers that happen to be labels may as well be those of a matrix. */
    boolean isEvident() {
        return hasKeys()
                && !indices.get(indices.size() - 1).isAmong(table.header())
                && (Arrays.stream(keys).allMatch(key -> table.mostly(key, Margins::isText))
                        || (table.hasHeader() && table.header().size() > keys.length));
    }

    /** With the last index changing fastest. */
    double[] values(@Nullable String decimal) {
        int value = valueColumn();
        // A row that was taken for the header would count as absent.
        if (IntStream.range(0, keys.length)
                        .allMatch(k ->
                                indices.get(k).labels().contains(table.header().get(keys[k])))
                && table.header().get(value).matches("(?i).*\\d.*|n/?a|nan|")) {
            throw new InvalidScenarioException(
                    0, "the first row has labels, and '" + table.header().get(value) + "' is not a number");
        }
        LocaleNumberParser numerals = LocaleNumberParser.of(table, rows, new int[] {value}, decimal);
        List<Map<String, Integer>> labels = IntStream.range(0, keys.length)
                .mapToObj(k -> KeyColumns.places(rows, keys[k], indices.get(k)))
                .toList();
        double[] values =
                new double[indices.stream().mapToInt(StrataIndex::size).reduce(1, (a, b) -> a * b)];
        int[] lines = new int[values.length];
        List<Row> others = new ArrayList<>();
        for (Row row : rows) {
            int[] places = places(row, labels);
            if (!LabelMatcher.isComplete(places)) {
                others.add(row);
                continue;
            }
            int at = position(places);
            if (lines[at] > 0) {
                throw new InvalidScenarioException(
                        row.line(),
                        DataTable.listed(Arrays.stream(keys).mapToObj(row::get).toList()) + " stands on line "
                                + lines[at] + " too; keep one of the rows, or add them up");
            }
            lines[at] = row.line();
            values[at] = numerals.required(table, row, value);
        }
        Map<List<Boolean>, double[]> margins = new HashMap<>();
        others.forEach(row -> checkTotal(row, places(row, labels), numerals.peek(row.get(value)), values, margins));
        note(value, others, Arrays.stream(lines).filter(line -> line == 0).count());
        return values;
    }

    private int valueColumn() {
        for (int k = 0; k < keys.length; k++) {
            if (keys[k] == LabelMatcher.NONE) {
                throw new InvalidScenarioException(
                        0,
                        "a long table needs a column for each index, and none is named "
                                + indices.get(k).name() + " or holds its labels ("
                                + DataTable.listed(indices.get(k).labels()) + ")");
            }
        }
        if (column != null) {
            return table.column(column, "column");
        }
        int[] open = table.columnsWhere(i -> !isKey(i)
                && !table.mostly(i, Margins::isText)
                && rows.stream().anyMatch(row -> !row.get(i).isEmpty()));
        int[] numeric = Arrays.stream(open)
                .filter(i -> open.length == 1 || !table.numbersRows(i))
                .toArray();
        if (numeric.length != 1) {
            throw new InvalidScenarioException(
                    0,
                    numeric.length == 0
                            ? "no column beside the labels holds numbers"
                            : "choose one of its columns with 'column': " + table.names(numeric));
        }
        return numeric[0];
    }

    private int[] places(Row row, List<Map<String, Integer>> labels) {
        return IntStream.range(0, keys.length)
                .map(k -> labels.get(k).getOrDefault(row.label(keys[k]), LabelMatcher.NONE))
                .toArray();
    }

    /** An index with no place counts as its first. */
    private int position(int[] places) {
        int position = 0;
        for (int k = 0; k < places.length; k++) {
            position = position * indices.get(k).size() + Math.max(0, places[k]);
        }
        return position;
    }

    /** A row with a text that is no label must be a total: by that word, or as the sum over the indices that it has no label for. */
    private void checkTotal(
            Row row, int[] places, double total, double[] values, Map<List<Boolean>, double[]> margins) {
        List<Boolean> summed = Arrays.stream(places)
                .mapToObj(place -> place == LabelMatcher.NONE)
                .toList();
        List<String> texts = IntStream.range(0, keys.length)
                .filter(summed::get)
                .mapToObj(k -> row.get(keys[k]))
                .toList();
        boolean isNamedSo = (texts.stream().anyMatch(Totals::isWord) || Totals.isWord(row.caption()))
                && texts.stream().allMatch(text -> text.isEmpty() || Totals.isWord(text));
        double sum = margins.computeIfAbsent(summed, key -> sums(values, key))[position(places)];
        if (!isNamedSo && !Totals.isRounded(total, sum)) {
            int k = summed.indexOf(true);
            throw new InvalidScenarioException(
                    row.line(),
                    row.get(keys[k]).isEmpty()
                            ? table.names(keys[k]) + " has no label here"
                            : SpellingHints.unknown(
                                    "label of " + indices.get(k).name(),
                                    row.get(keys[k]),
                                    indices.get(k).labels()));
        }
    }

    private double[] sums(double[] values, List<Boolean> summed) {
        double[] sums = new double[values.length];
        int[] places = new int[keys.length];
        for (int at = 0; at < values.length; at++) {
            for (int k = keys.length - 1, rest = at;
                    k >= 0;
                    rest /= indices.get(k--).size()) {
                places[k] = summed.get(k)
                        ? LabelMatcher.NONE
                        : rest % indices.get(k).size();
            }
            sums[position(places)] += values[at];
        }
        return sums;
    }

    private void note(int value, List<Row> totals, long absent) {
        table.note("a long table, with "
                + DataTable.listed(IntStream.range(0, keys.length)
                        .mapToObj(k -> indices.get(k).name() + " from " + table.names(keys[k]))
                        .toList())
                + " and the values from " + table.names(value)
                + (absent > 0 ? "; " + absent + " combination(s) are absent, and are 0" : ""));
        for (int k = 0; k < keys.length; k++) {
            List<String> labels = indices.get(k).labels();
            List<String> given = KeyColumns.spellings(rows, keys[k]);
            Axis.noteLooseMatches(labels, given, LabelMatcher.match(labels, given), table);
        }
        if (!totals.isEmpty()) {
            table.note(Margins.leftOut("totals", totals));
        }
        table.noteUnused(i -> i == value || isKey(i));
    }

    private boolean isKey(int place) {
        return Arrays.stream(keys).anyMatch(key -> key == place);
    }
}

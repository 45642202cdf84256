package io.epiloop.table.internal.array;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.SparseArray;
import io.epiloop.table.internal.TableMargins;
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
    private final LabelColumns search;
    private final int[] labelColumns;
    private final @Nullable String column;

    LongTable(DataTable table, List<StrataIndex> indices, @Nullable String column) {
        this.table = table;
        this.rows = table.rowsWithoutNotes();
        this.indices = indices;
        this.column = column;
        this.search = LabelColumns.of(
                table, rows, indices, column == null ? LabelMatcher.NONE : table.column(column, "column"));
        this.labelColumns = search.columns();
    }

    boolean hasLabelColumns() {
        return LabelMatcher.isComplete(labelColumns);
    }

    /**
     * Whether the table is clearly long. Without a header, columns of numbers that happen to be labels could also be
     * those of a matrix.
     */
    boolean isEvident() {
        return hasLabelColumns()
                && !indices.get(indices.size() - 1).isAmong(table.header())
                && (Arrays.stream(labelColumns).allMatch(key -> table.mostly(key, TableMargins::isText))
                        || (table.hasHeader() && table.header().size() > labelColumns.length));
    }

    /** The values in the order of the labels, with the last index changing fastest. */
    SparseArray values(@Nullable String decimal) {
        int value = valueColumn();
        // If the "header" is really a row of data with a bad value, its combination would silently become 0.
        if (IntStream.range(0, labelColumns.length)
                        .allMatch(k ->
                                indices.get(k).labels().contains(table.header().get(labelColumns[k])))
                && table.header().get(value).matches("(?i).*\\d.*|n/?a|nan|")) {
            throw new InvalidScenarioException(
                    0, "the first row has labels, and '" + table.header().get(value) + "' is not a number");
        }
        LocaleNumberParser numberParser = LocaleNumberParser.of(table, rows, new int[] {value}, decimal);
        List<Map<String, Integer>> labels = IntStream.range(0, labelColumns.length)
                .mapToObj(k -> search.places(labelColumns[k], indices.get(k)))
                .toList();
        long size = indices.stream().mapToLong(StrataIndex::size).reduce(1, Math::multiplyExact);
        Map<Long, Double> cells = new HashMap<>();
        Map<Long, Integer> lines = new HashMap<>();
        List<Row> others = new ArrayList<>();
        for (Row row : rows) {
            int[] places = places(row, labels);
            if (!LabelMatcher.isComplete(places)) {
                others.add(row);
                continue;
            }
            long at = position(places);
            Integer earlier = lines.put(at, row.line());
            if (earlier != null) {
                throw new InvalidScenarioException(
                        row.line(),
                        DataTable.listed(Arrays.stream(labelColumns)
                                        .mapToObj(row::get)
                                        .toList()) + " stands on line " + earlier
                                + " too; keep one of the rows, or add them up");
            }
            cells.put(at, numberParser.required(table, row, value));
        }
        SparseArray values = SparseArray.of(size, cells);
        Map<List<Boolean>, Map<Long, Double>> margins = new HashMap<>();
        others.forEach(row -> checkTotal(row, places(row, labels), numberParser.peek(row.get(value)), values, margins));
        note(value, others, size - cells.size());
        return values;
    }

    private int valueColumn() {
        for (int k = 0; k < labelColumns.length; k++) {
            if (labelColumns[k] == LabelMatcher.NONE) {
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
        int[] open = table.columnsWhere(i -> !isLabelColumn(i)
                && !table.mostly(i, TableMargins::isText)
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
        int[] places = new int[labelColumns.length];
        for (int k = 0; k < places.length; k++) {
            places[k] = labels.get(k).getOrDefault(row.label(labelColumns[k]), LabelMatcher.NONE);
        }
        return places;
    }

    /**
     * The position of a combination of labels among the values. An index without a label counts as having its first.
     */
    private long position(int[] places) {
        long position = 0;
        for (int k = 0; k < places.length; k++) {
            position = position * indices.get(k).size() + Math.max(0, places[k]);
        }
        return position;
    }

    /** A row with a text that is no label must be a total: by that word, or as the sum over the indices that it has no label for. */
    private void checkTotal(
            Row row, int[] places, double total, SparseArray values, Map<List<Boolean>, Map<Long, Double>> margins) {
        List<Boolean> summed = Arrays.stream(places)
                .mapToObj(place -> place == LabelMatcher.NONE)
                .toList();
        List<String> texts = IntStream.range(0, labelColumns.length)
                .filter(summed::get)
                .mapToObj(k -> row.get(labelColumns[k]))
                .toList();
        boolean isNamedSo = (texts.stream().anyMatch(Totals::isTotalLabel) || Totals.isTotalLabel(row.caption()))
                && texts.stream().allMatch(text -> text.isEmpty() || Totals.isTotalLabel(text));
        double sum = margins.computeIfAbsent(summed, key -> sums(values, key)).getOrDefault(position(places), 0.0);
        if (!isNamedSo && !Totals.equalsAfterRounding(total, sum)) {
            int k = summed.indexOf(true);
            throw new InvalidScenarioException(
                    row.line(),
                    row.get(labelColumns[k]).isEmpty()
                            ? table.names(labelColumns[k]) + " has no label here"
                            : SpellingHints.unknown(
                                    "label of " + indices.get(k).name(),
                                    row.get(labelColumns[k]),
                                    indices.get(k).labels()));
        }
    }

    private Map<Long, Double> sums(SparseArray values, List<Boolean> summed) {
        Map<Long, Double> sums = new HashMap<>();
        int[] places = new int[labelColumns.length];
        for (int i = 0; i < values.positions().length; i++) {
            long rest = values.positions()[i];
            for (int k = labelColumns.length - 1;
                    k >= 0;
                    rest /= indices.get(k--).size()) {
                places[k] = summed.get(k)
                        ? LabelMatcher.NONE
                        : (int) (rest % indices.get(k).size());
            }
            sums.merge(position(places), values.values()[i], Double::sum);
        }
        return sums;
    }

    private void note(int value, List<Row> totals, long absent) {
        table.note("a long table, with "
                + DataTable.listed(IntStream.range(0, labelColumns.length)
                        .mapToObj(k -> indices.get(k).name() + " from " + table.names(labelColumns[k]))
                        .toList())
                + " and the values from " + table.names(value)
                + (absent > 0 ? "; " + absent + " combination(s) are absent, and are 0" : ""));
        for (int k = 0; k < labelColumns.length; k++) {
            List<String> labels = indices.get(k).labels();
            if (!search.holdsOnly(labels, labelColumns[k])) {
                List<String> given = search.spellings(labelColumns[k]);
                GridAxis.noteLooseMatches(labels, given, LabelMatcher.match(labels, given), table);
            }
        }
        if (!totals.isEmpty()) {
            table.note(TableMargins.leftOut("totals", totals));
        }
        table.noteUnused(i -> i == value || isLabelColumn(i));
    }

    private boolean isLabelColumn(int place) {
        return Arrays.stream(labelColumns).anyMatch(key -> key == place);
    }
}

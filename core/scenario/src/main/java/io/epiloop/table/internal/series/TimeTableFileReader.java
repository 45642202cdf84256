package io.epiloop.table.internal.series;

import io.epiloop.expression.TimeTable;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Numbers;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.DateParser;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Reads a {@link TimeTableFile}. Each value has a time and labels, and each of those stands in the value's row or at the
 * head of its column. That covers long tables, and wide ones either way round.
 */
final class TimeTableFileReader {
    private static final int NONE = -1;

    private record Point(double day, double value, int line) {}

    private final TimeTableFile.Reading reading;
    private final DataTable table;
    private final TimeAxis times;
    /** By the position of the index in the table's name. An index that the file lacks has none. */
    private final Map<Integer, StratumAxis> axes = new LinkedHashMap<>();

    private final Set<Integer> usedColumns = new HashSet<>();
    private final Set<String> gaps = new LinkedHashSet<>();
    private final SortedSet<Double> allTimes = new TreeSet<>();
    private boolean hasNotedRepeats;

    TimeTableFileReader(byte[] file, TimeTableFile.Reading reading) {
        DataTable written = DataTable.read(file, reading.sheet(), "'sheet'").splitAtSpaces();
        this.reading = reading;
        this.table = reading.time() == null ? written : written.withColumn(reading.time());
        this.times = new TimeAxis(table, reading);
    }

    TimeTableFile read() {
        if (reading.column() != null && times.column == TimeAxis.ACROSS) {
            throw new InvalidScenarioException(0, "the columns are dates, so 'column' has no effect");
        }
        int named = reading.column() == null ? NONE : table.column(reading.column(), "'column'");
        if (named != NONE && named == times.column) {
            throw new InvalidScenarioException(0, "'time' and 'column' are the same column");
        }
        usedColumns.addAll(List.of(times.column, named));
        List<Row> rows = times.column == TimeAxis.ACROSS ? table.rowsWithoutNotes() : timedRows(named);
        findAxes(rows, named == NONE && times.column != TimeAxis.ACROSS);
        Map<List<String>, List<Point>> points = points(rows, named == NONE ? valueColumns() : new int[] {named});
        Map<List<String>, TimeTable> distinct = new HashMap<>();
        Map<List<String>, TimeTable> tables = new HashMap<>();
        for (List<String> stratum : reading.strata()) {
            List<String> inFile = axes.keySet().stream().map(stratum::get).toList();
            tables.put(
                    stratum,
                    distinct.computeIfAbsent(inFile, key -> timeTable(key, points.getOrDefault(key, List.of()))));
        }
        if (distinct.size() < tables.size()) {
            table.note("the file lacks the labels of an index, so strata that differ only in it get the same values");
        }
        if (!gaps.isEmpty()) {
            table.note("times left out for lack of a value: " + DataTable.listed(gaps));
        }
        return new TimeTableFile(
                tables,
                times.hasDates,
                allTimes.stream().mapToDouble(time -> time).toArray(),
                distinct.size() < tables.size(),
                table.notes());
    }

    /** A row without a time must be a total, or have no number to lose. */
    private List<Row> timedRows(int valueColumn) {
        return table.without("totals or notes", table.rowsWithoutNotes(), row -> {
            String time = row.get(times.column);
            if (!Double.isNaN(times.day(time, row.line()))) {
                return false;
            }
            List<String> values = valueColumn == NONE ? row.cells() : List.of(row.get(valueColumn));
            if (values.stream().anyMatch(LocaleNumberParser::looksLikeNumber)
                    && row.cells().stream().noneMatch(Totals::startsWithTotalLabel)) {
                throw new InvalidScenarioException(
                        row.line(),
                        "'" + row.label(times.column) + "' is not " + (times.hasDates ? "a date" : "a number of days")
                                + "; correct it, or remove the row");
            }
            return true;
        });
    }

    private void findAxes(List<Row> rows, boolean mayBeAcross) {
        for (int i = 0; i < reading.strata().get(0).size(); i++) {
            int index = i;
            List<String> labels = reading.strata().stream()
                    .map(stratum -> stratum.get(index))
                    .distinct()
                    .toList();
            boolean isHeaderFree = mayBeAcross && axes.values().stream().noneMatch(StratumAxis::isAcross);
            StratumAxis.find(table, rows, labels, column -> !usedColumns.contains(column), isHeaderFree)
                    .ifPresent(axis -> {
                        axes.put(index, axis);
                        usedColumns.add(axis.column);
                    });
        }
        refuseUnmatchedLabels(rows);
        if (axes.size() > 1) {
            table.note("the indices are, in order: "
                    + DataTable.listed(axes.values().stream()
                            .map(axis -> axis.isAcross() ? "the header" : table.names(axis.column))
                            .toList()));
        }
    }

    /** A column that is named for a dimension shows that the file's rows are not meant for all its strata alike. */
    private void refuseUnmatchedLabels(List<Row> rows) {
        for (int index = 0; index < reading.dimensions().size(); index++) {
            String dimension = reading.dimensions().get(index);
            int[] named = table.columnsWhere(
                    i -> !usedColumns.contains(i) && table.header().get(i).equalsIgnoreCase(dimension));
            if (!axes.containsKey(index) && named.length > 0) {
                List<String> given = rows.stream()
                        .map(row -> row.get(named[0]))
                        .map(text -> text.isEmpty() ? "empty cells" : text)
                        .distinct()
                        .toList();
                throw new InvalidScenarioException(
                        0,
                        "the column " + table.names(named[0]) + " has "
                                + DataTable.listed(given)
                                + ", and no label of the strata, such as "
                                + reading.strata().get(0).get(index)
                                + "; label the rows as the strata are labelled, or take the index out of the table's name if all strata have the same values");
            }
        }
    }

    private int[] valueColumns() {
        List<String> header = table.header();
        if (times.column == TimeAxis.ACROSS) {
            return table.columnsWhere(i -> DateParser.looksLikeDate(header.get(i)));
        }
        for (StratumAxis axis : axes.values()) {
            if (axis.isAcross()) {
                return table.columnsWhere(i -> !usedColumns.contains(i) && axis.hasLabel(header.get(i)));
            }
        }
        int[] numeric = table.columnsWhere(i -> !usedColumns.contains(i)
                && table.mostly(i, LocaleNumberParser::looksLikeNumber)
                && !table.numbersRows(i));
        int[] alike = Arrays.stream(numeric)
                .filter(i -> header.get(i).equalsIgnoreCase(reading.name()))
                .toArray();
        int[] found = alike.length > 0 ? alike : numeric;
        if (found.length != 1) {
            throw new InvalidScenarioException(
                    0,
                    found.length == 0
                            ? "no column besides the time holds numbers"
                            : "choose the values with 'column': " + table.names(found));
        }
        if (alike.length == 0) {
            table.note("reading " + table.names(found));
        }
        return found;
    }

    private Map<List<String>, List<Point>> points(List<Row> rows, int[] columns) {
        LocaleNumberParser numbers = LocaleNumberParser.of(table, rows, columns, reading.decimal());
        Map<List<String>, List<Point>> points = new HashMap<>();
        for (Row row : rows) {
            for (int column : columns) {
                List<String> labels = new ArrayList<>(axes.size());
                axes.values().forEach(axis -> axis.label(table, row, column).ifPresent(labels::add));
                if (labels.size() < axes.size()) {
                    continue;
                }
                String time = times.column == TimeAxis.ACROSS ? table.header().get(column) : row.get(times.column);
                double day = times.day(time, row.line());
                if (Double.isNaN(day)) {
                    throw new InvalidScenarioException(0, "the column '" + time + "' is not a date like the others");
                }
                allTimes.add(day);
                double value = numbers.read(row.get(column), row.line());
                if (Double.isNaN(value)) {
                    gaps.add(time);
                } else {
                    points.computeIfAbsent(labels, key -> new ArrayList<>()).add(new Point(day, value, row.line()));
                }
            }
        }
        return points;
    }

    private TimeTable timeTable(List<String> labels, List<Point> written) {
        if (written.isEmpty()) {
            throw new InvalidScenarioException(
                    0, "it has no value" + (labels.isEmpty() ? "" : " for " + String.join(", ", labels)));
        }
        written.sort(Comparator.comparingDouble(Point::day));
        List<Point> points = new ArrayList<>();
        for (Point point : written) {
            Point previous = points.isEmpty() ? null : points.get(points.size() - 1);
            if (previous == null || previous.day() < point.day()) {
                points.add(point);
            } else {
                checkRepeat(previous, point);
            }
        }
        return new TimeTable(
                points.stream().mapToDouble(Point::day).toArray(),
                points.stream().mapToDouble(Point::value).toArray(),
                reading.isLinear());
    }

    private void checkRepeat(Point first, Point second) {
        if (first.value() != second.value()) {
            boolean lacksAnIndex = axes.size() < reading.strata().get(0).size();
            throw new InvalidScenarioException(
                    second.line(),
                    "this gives " + Numbers.text(second.value()) + " for a time at which line " + first.line()
                            + " gives " + Numbers.text(first.value()) + "; keep one of them"
                            + (lacksAnIndex
                                    ? ", or label the rows as the strata are labelled"
                                    : ", or add an index to the table's name if the rows are for different strata"));
        }
        if (!hasNotedRepeats) {
            table.note("equal values for one time are read once, such as those of lines " + first.line() + " and "
                    + second.line());
            hasNotedRepeats = true;
        }
    }
}

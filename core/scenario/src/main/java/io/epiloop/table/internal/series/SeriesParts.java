package io.epiloop.table.internal.series;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.Totals;
import io.epiloop.table.internal.array.LabelMatcher;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Splits a table with several values for a date into its series, such as regions and the nation that they add up to,
 * and finds the totals among them.
 */
final class SeriesParts {
    private final DataTable table;

    /** The columns that tell apart the values of one date. */
    private final List<Integer> labelColumns = new ArrayList<>();

    private List<DatedCell> cells;

    /** {@code mayHoldLabels} is false for the columns of dates and values. */
    SeriesParts(DataTable table, List<DatedCell> cells, IntPredicate mayHoldLabels) {
        this.table = table;
        this.cells = cells;
        int most = groups(cells, DatedCell::date).values().stream()
                .mapToInt(List::size)
                .max()
                .orElse(0);
        Map<Integer, Integer> levels = new TreeMap<>();
        Arrays.stream(table.columnsWhere(mayHoldLabels))
                .forEach(i ->
                        levels.put(i, groups(cells, cell -> cell.row().get(i)).size()));
        int apart = groups(cells, DatedCell::date).size();
        // Columns of text are tried before those of numbers, and those with few distinct values first. A column with
        // far more distinct values than a date has rows holds measurements, and is skipped.
        for (int column : levels.keySet().stream()
                .filter(i -> levels.getOrDefault(i, 0) > 1 && levels.getOrDefault(i, 0) <= 2 * most)
                .sorted(Comparator.comparing((Integer i) -> table.mostly(i, LocaleNumberParser::looksLikeNumber))
                        .thenComparing(i -> levels.getOrDefault(i, 0)))
                .toList()) {
            if (apart < cells.size()) {
                labelColumns.add(column);
                int finer = groups(cells, cell -> List.of(cell.date(), labels(cell, LabelMatcher.NONE)))
                        .size();
                if (finer == apart) {
                    labelColumns.remove(labelColumns.size() - 1);
                }
                apart = finer;
            }
        }
    }

    /** The cells that can be added up without counting anything twice. */
    List<DatedCell> withoutTotals() {
        RepeatedRows.check(
                table,
                groups(cells, cell -> List.of(cell.date(), labels(cell, LabelMatcher.NONE)))
                        .values());
        if (labelColumns.isEmpty()) {
            return withoutUnlabelledTotal();
        }
        labelColumns.forEach(column -> cells = withoutTotal(cells, column, true));
        if (labelColumns.size() > 1) {
            // Remove subtotals, such as a state's row among those of its counties. Only then may the nation's row show
            // as a total.
            labelColumns.forEach(column -> cells = groups(cells, cell -> labels(cell, column)).values().stream()
                    .flatMap(group -> withoutTotal(group, column, false).stream())
                    .toList());
            labelColumns.forEach(column -> cells = withoutTotal(cells, column, true));
        }
        for (int column : labelColumns) {
            Set<String> added = groups(cells, cell -> cell.row().get(column)).keySet();
            if (added.size() > 1) {
                table.note("adding up " + added.size() + " series by " + table.names(column) + ": "
                        + DataTable.listed(added.stream()
                                .map(level -> level.isEmpty() ? "(none)" : level)
                                .toList()));
            }
        }
        return cells;
    }

    /**
     * The one series to take without --sum. A country's own row has no province, and is taken if it outweighs its
     * overseas territories, which have one. In any other case the exception asks the user to choose.
     */
    List<DatedCell> countryRow(boolean hasRegion, List<DatedCell> ofOneDate) {
        String advice = "";
        if (!labelColumns.isEmpty()) {
            int column = labelColumns.get(0);
            Map<String, List<DatedCell>> levels =
                    groups(cells, cell -> cell.row().get(column));
            List<DatedCell> unnamed = levels.getOrDefault("", List.of());
            if (hasRegion
                    && labelColumns.size() == 1
                    && 2 * size(unnamed) >= size(cells)
                    && byDate(unnamed).size() == unnamed.size()
                    && !unnamed.isEmpty()) {
                table.note("taking the row with no " + table.names(column) + ", and leaving out "
                        + DataTable.listed(levels.keySet().stream()
                                .filter(level -> !level.isEmpty())
                                .toList())
                        + "; give --sum to add them");
                return unnamed;
            }
            advice = ", as in "
                    + RegionFilter.option(
                            table,
                            column,
                            levels.containsKey("") ? "" : ofOneDate.get(0).row().get(column));
        }
        Set<String> labels =
                RegionFilter.labels(ofOneDate.stream().map(DatedCell::row).toList());
        throw new InvalidScenarioException(
                ofOneDate.get(1).row().line(),
                ofOneDate.get(0).date() + " has " + ofOneDate.size() + " values; choose one with --region" + advice
                        + ", or add them up with --sum"
                        + (labels.isEmpty() ? "" : ". The rows name: " + DataTable.listed(labels)));
    }

    /** With no labels to go by, a total is the largest value of each date. */
    private List<DatedCell> withoutUnlabelledTotal() {
        List<DatedCell> largest = new ArrayList<>();
        List<DatedCell> others = new ArrayList<>();
        for (List<DatedCell> same : groups(cells, DatedCell::date).values()) {
            List<DatedCell> sorted = same.stream()
                    .sorted(Comparator.comparingDouble(DatedCell::value))
                    .toList();
            largest.add(sorted.get(sorted.size() - 1));
            others.addAll(sorted.subList(0, sorted.size() - 1));
        }
        SumCheck check = SumCheck.of(byDate(largest), byDate(others));
        if (others.size() < 2 * largest.size()
                || check.times() > 1
                || !check.isExact()
                || !check.isBeyondChance(true)) {
            return cells;
        }
        noteTotal("the largest value");
        return largest;
    }

    private void noteTotal(String name) {
        table.note(name + " is the sum of other rows on every date, so they are counted once;"
                + " give --keep-totals if it is no total");
    }

    /**
     * Looks for a total among the series that a column tells apart, and returns cells that count everything once. Only
     * the largest series can be a total.
     */
    private List<DatedCell> withoutTotal(List<DatedCell> group, int column, boolean isWholeTable) {
        Map<String, List<DatedCell>> levels = groups(group, cell -> cell.row().get(column));
        if (levels.size() < 2) {
            return group;
        }
        Map.Entry<String, List<DatedCell>> largest = levels.entrySet().stream()
                .max(Comparator.comparingDouble((Map.Entry<String, List<DatedCell>> each) -> size(each.getValue()))
                        .thenComparing(each -> isNamedAsTotal(each.getKey())))
                .orElseThrow();
        String level = largest.getKey();
        Predicate<DatedCell> isOwn = cell -> cell.row().get(column).equals(level);
        NavigableMap<LocalDate, Double> others =
                byDate(group.stream().filter(isOwn.negate()).toList());
        SumCheck check = SumCheck.of(byDate(largest.getValue()), others);
        double size = size(largest.getValue());
        // Equal parts add up to a multiple of each, and that makes none of them a total.
        boolean standsOut = levels.values().stream()
                        .filter(part -> size(part) >= 0.95 * size)
                        .count()
                == 1;
        boolean hasSecondSign = isNamedAsTotal(level)
                ? (standsOut || levels.size() == 2) && (check.hasEnoughDates() || Totals.isTotalLabel(level))
                : standsOut && check.isBeyondChance(isWholeTable);
        String name = level.isEmpty() ? "the row with no " + table.names(column) : "'" + level + "'";
        if (hasSecondSign && check.isExact()) {
            noteTotal(name);
            // Where the total has a value it is kept in place of its parts, because one of those may be missing.
            return group.stream()
                    .filter(cell -> isOwn.test(cell) == (check.times() > 1 || check.hasTotalOn(cell.date())))
                    .toList();
        }
        // Of two series, such as men and women, one is often a little above the other.
        boolean mayBeNation = isWholeTable && standsOut && levels.size() > 2;
        boolean isRoughlyTheSum = (hasSecondSign && isWholeTable && check.isNear())
                || (mayBeNation && (check.staysJustAbove() || SumCheck.isNearAfterLag(check.series(), others)));
        if (check.totals().length > 0 && (Totals.isTotalLabel(level) || isRoughlyTheSum)) {
            throw new InvalidScenarioException(
                    largest.getValue().get(0).row().line(),
                    name + " looks like a total, but is not quite the sum of the other rows; take it alone with "
                            + RegionFilter.option(table, column, level) + ", or add it to them with --keep-totals");
        }
        if (mayBeNation && check.isOfLikeSize()) {
            table.note(name + " is about as large as the other rows together, and is added to them; if it is their"
                    + " total, take it alone with " + RegionFilter.option(table, column, level));
        }
        if (isWholeTable && levels.size() == 2 && check.isExact()) {
            table.note(DataTable.listed(levels.keySet()) + " have the same values, and both are counted");
        }
        return group;
    }

    private static boolean isNamedAsTotal(String level) {
        return level.isEmpty() || Totals.startsWithTotalLabel(level);
    }

    private List<String> labels(DatedCell cell, int without) {
        return labelColumns.stream()
                .filter(i -> i != without)
                .map(cell.row()::get)
                .toList();
    }

    static double size(List<DatedCell> cells) {
        return cells.stream()
                .mapToDouble(DatedCell::value)
                .filter(value -> !Double.isNaN(value))
                .sum();
    }

    /** A sum that lacks a part is NaN. The parts are sorted, so that the order of the rows changes no bit of it. */
    static NavigableMap<LocalDate, Double> byDate(List<DatedCell> cells) {
        NavigableMap<LocalDate, Double> sums = new TreeMap<>();
        groups(cells, DatedCell::date)
                .forEach((date, same) -> sums.put(
                        date,
                        same.stream().mapToDouble(DatedCell::value).sorted().sum()));
        return sums;
    }

    static <K> Map<K, List<DatedCell>> groups(List<DatedCell> cells, Function<DatedCell, K> key) {
        return cells.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }
}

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

/** The series of a table that has several values for a date, such as those of regions, and of the nation that they add up to. */
final class SeriesParts {
    private final DataTable table;

    /** The columns that tell apart the values of one date. */
    private final List<Integer> keys = new ArrayList<>();

    private List<DatedCell> cells;

    /** @param mayBeKey false for the columns of dates and values */
    SeriesParts(DataTable table, List<DatedCell> cells, IntPredicate mayBeKey) {
        this.table = table;
        this.cells = cells;
        int most = groups(cells, DatedCell::date).values().stream()
                .mapToInt(List::size)
                .max()
                .orElse(0);
        Map<Integer, Integer> levels = new TreeMap<>();
        Arrays.stream(table.columnsWhere(mayBeKey))
                .forEach(i ->
                        levels.put(i, groups(cells, cell -> cell.row().get(i)).size()));
        int apart = groups(cells, DatedCell::date).size();
        // Names come before codes, and wide groups before narrow ones. A column with more texts than that holds other
        // measurements.
        for (int column : levels.keySet().stream()
                .filter(i -> levels.getOrDefault(i, 0) > 1 && levels.getOrDefault(i, 0) <= 2 * most)
                .sorted(Comparator.comparing((Integer i) -> table.mostly(i, LocaleNumberParser::looksLikeOne))
                        .thenComparing(i -> levels.getOrDefault(i, 0)))
                .toList()) {
            if (apart < cells.size()) {
                keys.add(column);
                int finer = groups(cells, cell -> List.of(cell.date(), labels(cell, LabelMatcher.NONE)))
                        .size();
                if (finer == apart) {
                    keys.remove(keys.size() - 1);
                }
                apart = finer;
            }
        }
    }

    /** The cells that can be added up without counting anything twice. */
    List<DatedCell> withoutTotals() {
        if (keys.isEmpty()) {
            return withoutUnlabelledTotal();
        }
        keys.forEach(column -> cells = withoutTotal(cells, column, true));
        if (keys.size() > 1) {
            // Subtotals, such as a state's row among those of its counties. They may have hidden the nation's.
            keys.forEach(column -> cells = groups(cells, cell -> labels(cell, column)).values().stream()
                    .flatMap(group -> withoutTotal(group, column, false).stream())
                    .toList());
            keys.forEach(column -> cells = withoutTotal(cells, column, true));
        }
        return cells;
    }

    /**
     * The one series to take where nothing is to be added up: that of a country, which has no province and outweighs those that have
     * one. Otherwise the user is asked.
     */
    List<DatedCell> mainland(boolean hasRegion, List<DatedCell> ofOneDate) {
        String advice = "";
        if (!keys.isEmpty()) {
            int column = keys.get(0);
            Map<String, List<DatedCell>> levels =
                    groups(cells, cell -> cell.row().get(column));
            List<DatedCell> unnamed = levels.getOrDefault("", List.of());
            if (hasRegion
                    && keys.size() == 1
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

    /** Only the largest part can be a total. */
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
        SumCheck check = SumCheck.of(
                byDate(largest.getValue()),
                byDate(group.stream().filter(isOwn.negate()).toList()));
        double size = size(largest.getValue());
        // Equal parts add up to a multiple of each, and that makes none of them a total.
        boolean standsOut = levels.values().stream()
                        .filter(part -> size(part) >= 0.95 * size)
                        .count()
                == 1;
        boolean isTelling = isNamedAsTotal(level)
                ? (standsOut || levels.size() == 2) && (check.hasEnoughDates() || Totals.isWord(level))
                : standsOut && check.isBeyondChance(isWholeTable);
        String name = level.isEmpty() ? "the row with no " + table.names(column) : "'" + level + "'";
        if (isTelling && check.isExact()) {
            noteTotal(name);
            // The total stands for its parts wherever it has a value, because one of them may have none.
            return group.stream()
                    .filter(cell -> isOwn.test(cell) == (check.times() > 1 || check.hasTotalOn(cell.date())))
                    .toList();
        }
        if (check.totals().length > 0 && (Totals.isWord(level) || (isTelling && isWholeTable && check.isNear()))) {
            throw new InvalidScenarioException(
                    largest.getValue().get(0).row().line(),
                    name + " looks like a total, but is not quite the sum of the other rows; take it alone with "
                            + RegionFilter.option(table, column, level) + ", or add it to them with --keep-totals");
        }
        if (isWholeTable && levels.size() == 2 && check.isExact()) {
            table.note(DataTable.listed(levels.keySet()) + " have the same values, and both are counted");
        }
        return group;
    }

    private static boolean isNamedAsTotal(String level) {
        return level.isEmpty() || Totals.startsWithWord(level);
    }

    private List<String> labels(DatedCell cell, int without) {
        return keys.stream().filter(i -> i != without).map(cell.row()::get).toList();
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

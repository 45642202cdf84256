package io.epiloop.table.internal.series;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.array.LabelMatcher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;

/** Where a {@link TimeTableFile} has the labels of one index: down a column, or across the header. */
final class StratumAxis {
    private static final int ACROSS = -1;

    /** The column of labels, or {@link #ACROSS}. */
    final int column;

    private final List<String> given;
    /** The scenario's label for each of the file's that has one. */
    private final Map<String, String> meanings = new HashMap<>();

    private final List<String> missing = new ArrayList<>();

    private StratumAxis(int column, List<String> labels, List<String> given) {
        this.column = column;
        this.given = given;
        List<List<String>> spellings = spellings(labels, given);
        int[] places = LabelMatcher.match(
                labels, spellings.stream().map(alike -> alike.get(0)).toList());
        for (int i = 0; i < places.length; i++) {
            if (places[i] == LabelMatcher.NONE) {
                missing.add(labels.get(i));
            } else {
                for (String text : spellings.get(places[i])) {
                    meanings.put(text, labels.get(i));
                }
            }
        }
    }

    /** Groups the texts that differ only in case and punctuation, unless the scenario has labels that differ only so. */
    private static List<List<String>> spellings(List<String> labels, List<String> given) {
        boolean caseMatters =
                labels.stream().map(LabelMatcher::squashed).distinct().count() < labels.size();
        Map<String, List<String>> groups = new LinkedHashMap<>();
        given.forEach(text -> groups.computeIfAbsent(
                        caseMatters ? text : LabelMatcher.squashed(text), key -> new ArrayList<>())
                .add(text));
        return List.copyOf(groups.values());
    }

    /** Empty if the file has none of the labels. To have only some is an error. */
    static Optional<StratumAxis> find(
            DataTable table, List<Row> rows, List<String> labels, IntPredicate isFree, boolean mayBeAcross) {
        // A column of values may hold 1, 2 and 3, which would pass for the labels r1, r2 and r3.
        boolean areCodes = labels.stream().allMatch(label -> label.matches("\\d+"));
        List<StratumAxis> candidates = new ArrayList<>();
        for (int i : table.columnsWhere(isFree)) {
            if (!table.mostly(i, LocaleNumberParser::looksLikeNumber)
                    || (areCodes && !table.numbersRows(i) && table.mostly(i, cell -> cell.matches("\\d+")))) {
                List<String> cells =
                        rows.stream().map(row -> row.get(i)).distinct().toList();
                candidates.add(new StratumAxis(i, labels, cells));
            }
        }
        if (mayBeAcross) {
            List<String> names = Arrays.stream(table.columnsWhere(isFree))
                    .mapToObj(table.header()::get)
                    .distinct()
                    .toList();
            candidates.add(new StratumAxis(ACROSS, labels, names));
        }
        Optional<StratumAxis> best = candidates.stream()
                .filter(axis -> !axis.meanings.isEmpty())
                .min(Comparator.<StratumAxis>comparingInt(axis -> axis.missing.size())
                        .thenComparingInt(axis -> axis.given.size()));
        best.ifPresent(axis -> axis.check(table));
        return best;
    }

    private void check(DataTable table) {
        String place = column == ACROSS ? "the header" : table.names(column);
        if (!missing.isEmpty()) {
            throw new InvalidScenarioException(
                    0,
                    place + " lacks " + DataTable.listed(missing)
                            + "; add the values to the file, or give each such stratum a table of its own");
        }
        List<String> respelt = given.stream()
                .filter(text -> LabelMatcher.differ(meanings.getOrDefault(text, text), text))
                .map(text -> "'" + text + "' as " + meanings.get(text))
                .toList();
        if (!respelt.isEmpty()) {
            table.note("reading " + DataTable.listed(respelt));
        }
        List<String> foreign = given.stream()
                .filter(text -> !meanings.containsKey(text) && !(isAcross() && text.isEmpty()))
                .map(text -> text.isEmpty() ? "rows with no label" : text)
                .toList();
        if (!foreign.isEmpty()) {
            table.note("left out of " + place + " as no stratum of this table: " + DataTable.listed(foreign));
        }
    }

    /** The label of a cell's stratum. Empty if the scenario has no such stratum. */
    Optional<String> label(DataTable table, Row row, int valueColumn) {
        return Optional.ofNullable(
                meanings.get(column == ACROSS ? table.header().get(valueColumn) : row.get(column)));
    }

    boolean isAcross() {
        return column == ACROSS;
    }

    boolean hasLabel(String text) {
        return meanings.containsKey(text);
    }
}

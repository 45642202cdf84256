package io.epiloop.table.internal.array;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.TableMargins;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the column of a long table that holds the labels of each index. */
final class LabelColumns {
    private static final Pattern FROM =
            word("from|ori|orig|origin|source|src|home|residence|participant|part|ego|row|i");
    private static final Pattern TO =
            word("to|dest|destination|target|dst|work|workplace|contact|cnt|alter|col|column|j");
    private static final Pattern VALUE =
            Pattern.compile("(?i)n|count|value|weight|freq|amount|trips|flows?|contacts|commuters");
    private static final Pattern SETTING = word("home|work|workplace");

    private final DataTable table;
    private final List<Row> rows;
    private final List<StrataIndex> indices;
    private final int[] columns;
    private final Map<Integer, List<String>> distinctTexts = new HashMap<>();

    private LabelColumns(DataTable table, List<Row> rows, List<StrataIndex> indices) {
        this.table = table;
        this.rows = rows;
        this.indices = indices;
        this.columns = new int[indices.size()];
        Arrays.fill(columns, LabelMatcher.NONE);
    }

    /**
     * A column is found by the index's name, or else by the labels in it.
     * Two with the same labels are taken from left to right, unless their names say which is the origin.
     *
     * @param value the column of values, or {@link LabelMatcher#NONE}
     */
    static LabelColumns of(DataTable table, List<Row> rows, List<StrataIndex> indices, int value) {
        LabelColumns search = new LabelColumns(table, rows, indices);
        for (int k = 0; k < indices.size(); k++) {
            String name = indices.get(k).name();
            search.columns[k] = Arrays.stream(table.columnsWhere(
                            i -> i != value && table.header().get(i).equalsIgnoreCase(name)))
                    .findFirst()
                    .orElse(LabelMatcher.NONE);
        }
        for (int k = 0; k < indices.size(); k++) {
            if (search.columns[k] == LabelMatcher.NONE) {
                search.choose(k, value);
            }
        }
        return search;
    }

    /** A column for each index, or {@link LabelMatcher#NONE}. */
    int[] columns() {
        return columns;
    }

    /**
     * Refuses a long table whose labels are codes. It holds nothing but numbers, and so could pass for a matrix. Its
     * header gives it away, by naming an origin and a destination, or a value after two other columns.
     */
    static void refuseCodes(DataTable table, List<StrataIndex> indices) {
        LabelColumns search = new LabelColumns(table, table.rows(), indices);
        List<String> header = table.header();
        int[] whole = table.columnsWhere(i -> !header.get(i).isEmpty()
                && !SETTING.matcher(header.get(i)).find()
                && table.mostly(i, cell -> cell.matches("\\d+")));
        boolean namesEnds = Arrays.stream(whole)
                                .filter(i -> search.isNamed(i, FROM, TO))
                                .count()
                        == 1
                && Arrays.stream(whole).filter(i -> search.isNamed(i, TO, FROM)).count() == 1;
        boolean namesValue =
                header.size() == 3 && VALUE.matcher(header.get(2)).matches() && whole.length > 1 && whole[1] == 1;
        if (header.size() > 2 && (namesEnds || namesValue) && !indices.get(1).isAmong(header)) {
            throw new InvalidScenarioException(
                    0,
                    "the columns " + DataTable.listed(header) + " look like a long table, but its codes are not labels;"
                            + " write the labels ("
                            + DataTable.listed(indices.get(0).labels())
                            + ") in their place, or head a matrix with "
                            + DataTable.listed(indices.get(1).labels()));
        }
    }

    /** For each text of a column that is a label, its place among the index's labels. */
    Map<String, Integer> places(int column, StrataIndex index) {
        Map<String, Integer> exact = new HashMap<>();
        index.labels().forEach(label -> exact.put(label, exact.size()));
        List<String> texts = texts(column);
        if (exact.keySet().containsAll(texts)) {
            exact.keySet().retainAll(new HashSet<>(texts));
            return exact;
        }
        List<String> given = spellings(column);
        int[] found = LabelMatcher.match(index.labels(), given);
        Map<String, Integer> bySpelling = new HashMap<>();
        IntStream.range(0, found.length)
                .filter(i -> found[i] != LabelMatcher.NONE)
                .forEach(i -> bySpelling.put(LabelMatcher.squashed(given.get(found[i])), i));
        Map<String, Integer> places = new HashMap<>();
        for (String text : texts) {
            Integer place = exact.containsKey(text) ? exact.get(text) : bySpelling.get(LabelMatcher.squashed(text));
            if (place != null) {
                places.put(text, place);
            }
        }
        return places;
    }

    /** Whether each text of a column is one of the labels, letter for letter. */
    boolean holdsOnly(List<String> labels, int column) {
        return new HashSet<>(labels).containsAll(texts(column));
    }

    /** One text for all those that differ only in case and punctuation. */
    List<String> spellings(int column) {
        Map<String, String> first = new LinkedHashMap<>();
        texts(column).forEach(text -> first.putIfAbsent(LabelMatcher.squashed(text), text));
        return List.copyOf(first.values());
    }

    private List<String> texts(int column) {
        return distinctTexts.computeIfAbsent(
                column,
                key -> rows.stream().map(row -> row.get(column)).distinct().toList());
    }

    private void choose(int k, int value) {
        StrataIndex index = indices.get(k);
        List<Integer> candidates = new ArrayList<>();
        for (boolean isText : List.of(true, false)) {
            Arrays.stream(table.columnsWhere(i -> i != value
                            && Arrays.stream(columns).noneMatch(taken -> taken == i)
                            && table.mostly(i, TableMargins::isText) == isText
                            && !(table.hasHeader() && table.numbersRows(i))
                            && holdsLabels(i, index)))
                    .forEach(candidates::add);
        }
        if (candidates.isEmpty()) {
            return;
        }
        boolean isOrigin = IntStream.range(k + 1, columns.length)
                .anyMatch(later -> columns[later] == LabelMatcher.NONE
                        && indices.get(later).labels().equals(index.labels()));
        columns[k] = isOrigin
                        && candidates.size() > 1
                        && isNamed(candidates.get(0), TO, FROM)
                        && isNamed(candidates.get(1), FROM, TO)
                ? candidates.get(1)
                : candidates.get(0);
        // The numbers 1 and 2 fit both dose1, dose2 and group1, group2.
        for (int other = k + 1; other < columns.length; other++) {
            StrataIndex rival = indices.get(other);
            if (columns[other] == LabelMatcher.NONE
                    && table.hasHeader()
                    && candidates.size() > 1
                    && !rival.labels().equals(index.labels())
                    && holdsLabels(candidates.get(0), rival)
                    && holdsLabels(candidates.get(1), rival)
                    && !rival.isAmong(table.header())) {
                throw new InvalidScenarioException(
                        0,
                        "the columns " + table.names(candidates.get(0), candidates.get(1)) + " could each be "
                                + index.name() + " or " + rival.name() + "; name them after these indices");
            }
        }
    }

    /**
     * Whether a column holds an index's labels: at least half of them if it is text, and nothing else if it is numbers.
     */
    private boolean holdsLabels(int column, StrataIndex index) {
        List<String> texts = texts(column);
        if (texts.size() > 3 * index.size() + 3) {
            return false;
        }
        Map<String, Integer> places = places(column, index);
        return table.mostly(column, LocaleNumberParser::looksLikeNumber)
                ? texts.stream().filter(LocaleNumberParser::looksLikeNumber).allMatch(places::containsKey)
                : !places.isEmpty() && 2 * places.size() >= Math.min(index.size(), texts.size());
    }

    private boolean isNamed(int column, Pattern names, Pattern others) {
        String name = table.header().get(column).replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ");
        return names.matcher(name).find() && !others.matcher(name).find();
    }

    private static Pattern word(String words) {
        return Pattern.compile("(?i)(?<!\\p{L})(" + words + ")(?!\\p{L})");
    }
}

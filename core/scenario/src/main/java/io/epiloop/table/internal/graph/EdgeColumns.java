package io.epiloop.table.internal.graph;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.TableMargins;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which cells of a graph file hold what. If the file leaves that open, the exception says which key to add.
 *
 * @param weight the column of the weights, or {@link #NONE}
 * @param time the column of a timed contact's time, or {@link #NONE}
 * @param width how many cells a line has
 */
record EdgeColumns(boolean hasHeader, int from, int to, int weight, int time, int width) {
    static final int NONE = -1;

    private static final Pattern PERSON =
            Pattern.compile("source|target|from|to|src|dst|[ijuv]|ego|alter|(node|person|id|vertex|v)[_ ]?([12abij])");
    private static final Pattern WEIGHT = Pattern.compile("w|weights?|duration|count|contacts|strength|value");
    private static final Pattern TIME = Pattern.compile("t|time|timestamp|date|day");

    /** Such a column may hold numbers, but they are codes and not weights. */
    private static final Pattern CATEGORY = Pattern.compile(
            "(.*[_. ])?(layer|type|kind|category|class|group|setting"
                    + "|context|location|place|relation|relationship|label|code|colou?r|community|cluster|household|wave|year|id)");

    /** The sample is the first rows of the file. */
    static EdgeColumns of(List<Row> sample, EdgeListReader.Layout layout) {
        List<String> first = sample.get(0).cells();
        if (first.size() < 2) {
            throw new InvalidScenarioException(
                    sample.get(0).line(), "an edge needs two people; start a comment with #");
        }
        boolean hasHeader = layout.hasHeader() != null ? layout.hasHeader() : looksLikeHeader(sample);
        List<Integer> people = hasHeader ? named(first, PERSON) : List.of();
        int weight = hasHeader ? named(first, WEIGHT).stream().findFirst().orElse(NONE) : NONE;
        int time = hasHeader ? named(first, TIME).stream().findFirst().orElse(NONE) : NONE;
        if (people.size() == 2 && (weight != NONE || time != NONE || layout.isTimed() == null || !layout.isTimed())) {
            return new EdgeColumns(true, people.get(0), people.get(1), weight, time, first.size());
        }
        if (first.size() == 2 && (weight != NONE || time != NONE)) {
            throw new InvalidScenarioException(
                    sample.get(0).line(), "the header names only one person, and an edge needs two");
        }
        List<Row> body = sample.subList(hasHeader ? 1 : 0, sample.size());
        boolean isUntimed = time == NONE && !Boolean.TRUE.equals(layout.isTimed());
        // Beside two people, a header may name a weight among further columns, or a column of text such as a layer.
        if (hasHeader
                && isUntimed
                && first.size() > 2
                && (weight == 2
                        || (weight > 2 && layout.isTimed() != null)
                        || (weight == NONE && areCategories(first, layout))
                        || (weight == NONE && areLabels(body, first.size(), layout)))) {
            return new EdgeColumns(true, 0, 1, weight, NONE, first.size());
        }
        boolean timed = layout.isTimed() != null
                ? layout.isTimed()
                : time == 0 || (weight != 2 && isTimed(body, sample.get(0)));
        if (timed ? first.size() < 3 : first.size() > 3) {
            throw new InvalidScenarioException(
                    sample.get(0).line(),
                    "found " + first.size() + " columns, where format "
                            + (timed
                                    ? "contacts has a time and two people"
                                    : "edges has two people and at most a weight"));
        }
        return timed
                ? new EdgeColumns(hasHeader, 1, 2, NONE, 0, first.size())
                : new EdgeColumns(hasHeader, 0, 1, first.size() == 3 ? 2 : NONE, NONE, first.size());
    }

    boolean uses(int column) {
        return column == from || column == to || column == weight || column == time;
    }

    static boolean namesTwoPeople(List<String> header) {
        return named(header, PERSON).size() == 2;
    }

    static boolean namesWeight(String name) {
        return !named(List.of(name), WEIGHT).isEmpty();
    }

    /** Whether any is a usual name of a person, a weight or a time. */
    static boolean namesAColumn(List<String> header) {
        return Stream.of(PERSON, WEIGHT, TIME)
                .anyMatch(names -> !named(header, names).isEmpty());
    }

    /** Whether the columns after the first two are named like a layer or a type. Without a format, an id may be a person. */
    private static boolean areCategories(List<String> header, EdgeListReader.Layout layout) {
        return named(header.subList(2, header.size()), CATEGORY).size() == header.size() - 2
                && (layout.isTimed() != null || header.get(2).matches("(?i)(.*[_. ])?(layer|type)"));
    }

    /** Whether the columns after the first two hold text, and those two cannot be a time and a person. */
    private static boolean areLabels(List<Row> body, int width, EdgeListReader.Layout layout) {
        return IntStream.range(2, width).allMatch(column -> all(body, column, TableMargins::isText))
                && (layout.isTimed() != null
                        || all(body, 0, TableMargins::isText)
                        || all(body, 1, LocaleNumberParser::looksLikeNumber));
    }

    private static List<Integer> named(List<String> header, Pattern names) {
        return IntStream.range(0, header.size())
                .filter(i ->
                        names.matcher(header.get(i).toLowerCase(Locale.ROOT)).matches())
                .boxed()
                .toList();
    }

    /**
     * Whether the first row is a header. It must hold no number, and either stand above a column of numbers, or have
     * usual names such as source and target that no later row repeats.
     */
    private static boolean looksLikeHeader(List<Row> sample) {
        List<String> first = sample.get(0).cells();
        List<Row> rest = sample.subList(1, sample.size());
        if (rest.isEmpty() || first.stream().anyMatch(cell -> !Double.isNaN(LocaleNumberParser.plainNumber(cell)))) {
            return named(first, PERSON).size() == 2;
        }
        return IntStream.range(0, first.size())
                        .anyMatch(column ->
                                all(rest, column, cell -> !Double.isNaN(LocaleNumberParser.plainNumber(cell))))
                || (named(first, PERSON).size() == 2
                        && rest.stream().allMatch(row -> Collections.disjoint(row.cells(), first)));
    }

    private static boolean isTimed(List<Row> rows, Row first) {
        Predicate<String> whole = cell -> cell.matches("\\d+");
        Predicate<String> numeric = cell -> !Double.isNaN(LocaleNumberParser.plainNumber(cell));
        if (first.cells().size() == 2) {
            return false;
        }
        if (all(rows, 0, numeric) && all(rows, 1, numeric.negate()) && all(rows, 2, numeric.negate())) {
            return true;
        }
        if (first.cells().size() == 3
                && all(rows, 2, numeric)
                && (all(rows, 1, numeric.negate()) || (all(rows, 1, whole) && !all(rows, 2, whole)))) {
            return false;
        }
        throw new InvalidScenarioException(
                first.line(),
                "these columns could be two people and a weight, or a time and two people; add 'format: edges' or 'format: contacts' to the graph");
    }

    private static boolean all(List<Row> rows, int column, Predicate<String> test) {
        return rows.stream()
                .filter(row -> column < row.cells().size())
                .map(row -> row.cells().get(column))
                .map(test::test)
                .reduce(Boolean::logicalAnd)
                .orElse(false);
    }
}

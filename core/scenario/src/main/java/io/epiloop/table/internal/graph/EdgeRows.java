package io.epiloop.table.internal.graph;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.DelimitedText;
import io.epiloop.table.internal.ErrorValues;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.TableMargins;
import io.epiloop.table.internal.Totals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of an edge list, without its titles, its empty columns and its column of row numbers. */
final class EdgeRows {
    private static final int SAMPLED = 200;
    private static final int MOST_TITLES = 10;

    private final Supplier<Stream<Row>> all;
    private final List<String> notes = new ArrayList<>();
    private final Set<Integer> cutColumns = new HashSet<>();
    private int titles;

    /**
     * The line of a header that is one name short, as R's write.table writes it, or 0. It is read as if its first name
     * were empty.
     */
    private int shortHeaderLine;

    EdgeRows(Supplier<Stream<Row>> all, EdgeListReader.Layout layout) {
        this.all = all;
        List<Row> first = sample();
        if (first.isEmpty()) {
            throw new InvalidScenarioException(0, "the file has no edges");
        }
        titles = titles(first);
        if (titles > 0) {
            notes.add(TableMargins.leftOut("titles", first.subList(0, titles)));
        }
        cutEmptyColumns(sample());
        AdjacencyMatrix.refuse(sample(), sample().size() < SAMPLED);
        cutRowNumbers(sample(), layout);
    }

    List<String> notes() {
        return notes;
    }

    List<Row> sample() {
        return stream().limit(SAMPLED).toList();
    }

    Stream<Row> stream() {
        Stream<Row> rows = all.get().skip(titles);
        return cutColumns.isEmpty() ? rows : rows.map(this::cut);
    }

    private Row cut(Row row) {
        int from = row.line() == shortHeaderLine ? 1 : 0;
        // A total's label may stand in a column that is cut, with its number in one that is not.
        List<String> cells = IntStream.range(from, from + row.cells().size())
                .filter(i -> !cutColumns.contains(i))
                .mapToObj(i -> row.get(i - from))
                .toList();
        return cells.stream().allMatch(String::isEmpty)
                ? new Row(row.line(), List.of(row.caption()))
                : new Row(row.line(), cells);
    }

    /** Titles are rows of words that name nobody, above a header or above rows of another shape. */
    private static int titles(List<Row> sample) {
        int most = Math.min(MOST_TITLES, sample.size() - 1);
        int header = IntStream.rangeClosed(0, most)
                .filter(i -> EdgeColumns.namesTwoPeople(sample.get(i).cells()))
                .findFirst()
                .orElse(0);
        int titles = 0;
        while (titles < most && isTitle(sample, titles, header)) {
            titles++;
        }
        return titles;
    }

    private static boolean isTitle(List<Row> sample, int at, int header) {
        Row row = sample.get(at);
        List<Row> rest = sample.subList(at + 1, sample.size());
        List<String> words = row.cells().stream().filter(TableMargins::isText).toList();
        if (words.isEmpty()
                || EdgeColumns.namesTwoPeople(row.cells())
                || row.cells().stream().anyMatch(ErrorValues::isError)) {
            return false;
        }
        List<Row> numeric = rest.stream()
                .filter(other -> other.cells().stream().noneMatch(TableMargins::isText))
                .toList();
        boolean areNumbers = 2 * numeric.size() >= rest.size();
        List<Row> data =
                areNumbers ? numeric : rest.subList(Math.min(Math.max(0, header - at), rest.size() - 1), rest.size());
        if (!data.stream().allMatch(other -> Collections.disjoint(other.cells(), words))) {
            return false;
        }
        int width = DelimitedText.usualWidth(data);
        boolean isAboveHeader = at < header
                || (areNumbers && rest.get(0).cells().stream().noneMatch(LocaleNumberParser::looksLikeNumber));
        // A header may be one name short, or name a last column that is mostly empty.
        boolean mayBeHeader = (row.cells().size() == width - 1 && TableMargins.countsRows(column(rest, 0)))
                || rest.stream()
                        .anyMatch(other -> other.cells().size() == row.cells().size()
                                && !other.cells().stream().allMatch(TableMargins::isText));
        boolean hasOtherShape =
                row.cells().size() > width || (areNumbers && row.cells().size() < width);
        return isAboveHeader || row.filled() == 1 || (hasOtherShape && words.size() > 1 && !mayBeHeader);
    }

    private void cutEmptyColumns(List<Row> sample) {
        int width = DelimitedText.usualWidth(sample);
        IntStream.range(0, width)
                .filter(i -> column(sample, i).stream().allMatch(String::isEmpty))
                .filter(i -> stream()
                        .allMatch(row -> i >= row.cells().size() || row.get(i).isEmpty() || row.filled() == 1))
                .boxed()
                .toList()
                .forEach(cutColumns::add);
    }

    /** R and pandas number the rows in a first column with no name. */
    private void cutRowNumbers(List<Row> sample, EdgeListReader.Layout layout) {
        Row top = sample.get(0);
        List<Row> body = sample.subList(1, sample.size());
        int width = DelimitedText.usualWidth(body);
        if (width < 3) {
            return;
        }
        List<String> numbers = column(body, 0);
        List<String> names = top.cells();
        boolean isHeader = !Boolean.FALSE.equals(layout.hasHeader())
                && (names.get(0).isEmpty() || names.stream().noneMatch(LocaleNumberParser::looksLikeNumber));
        if (names.get(0).isEmpty() && names.subList(1, names.size()).equals(numbers)) {
            throw AdjacencyMatrix.refusal(top.line());
        }
        boolean areDistinct = numbers.stream()
                        .distinct()
                        .filter(LocaleNumberParser::looksLikeNumber)
                        .count()
                == numbers.size();
        boolean isShort =
                isHeader && cutColumns.isEmpty() && names.size() == width - 1 && TableMargins.countsRows(numbers);
        boolean isNamedSo = isHeader && TableMargins.namesRowNumbers(names.get(0)) && areDistinct;
        boolean leavesTwoPeople = width > 3
                || !isHeader
                || !EdgeColumns.namesAColumn(names.subList(1, names.size()))
                || EdgeColumns.namesTwoPeople(names.subList(1, names.size()));
        boolean isEvident = !(isHeader && EdgeColumns.namesAColumn(names.subList(0, 1)))
                && !(isHeader && EdgeColumns.namesTwoPeople(names))
                && !Boolean.TRUE.equals(layout.isTimed())
                && layout.isTimed() != null
                && TableMargins.countsRows(isHeader ? numbers : column(sample, 0))
                && (width > 3 || areEdgesWithoutFirstColumn(isHeader));
        if (isShort || (leavesTwoPeople && (isNamedSo || isEvident))) {
            shortHeaderLine = isShort ? top.line() : 0;
            cutColumns.add(IntStream.iterate(0, i -> i + 1)
                    .filter(i -> !cutColumns.contains(i))
                    .findFirst()
                    .orElseThrow());
            notes.add("the first column numbers the rows, and is left out");
        }
    }

    /**
     * Whether a first column that counts 1, 2, 3, … is row numbers. It could also be people, in a tree that lists each
     * once with a contact and a weight. It is row numbers if the other two columns hold distinct pairs with no loop,
     * and have more ids in common than the first two have.
     */
    private boolean areEdgesWithoutFirstColumn(boolean hasHeader) {
        List<Row> rows = stream()
                .skip(hasHeader ? 1 : 0)
                .filter(row -> row.filled() == 3)
                .toList();
        long pairs = rows.stream()
                .filter(row -> !row.get(1).equals(row.get(2)))
                .map(row -> List.of(row.get(1), row.get(2)))
                .distinct()
                .count();
        return rows.size() > 3 && pairs == rows.size() && overlap(rows, 1, 2) > overlap(rows, 0, 1);
    }

    /** Jaccard's index of the values of two columns. */
    private static double overlap(List<Row> rows, int one, int other) {
        Set<String> either = new HashSet<>(column(rows, one));
        Set<String> both = column(rows, other).stream().filter(either::contains).collect(Collectors.toSet());
        either.addAll(column(rows, other));
        return both.size() / (double) either.size();
    }

    /** The cells of a column, in the rows that are not notes or totals. */
    private static List<String> column(List<Row> rows, int column) {
        int width = DelimitedText.usualWidth(rows);
        return rows.stream()
                .filter(row -> row.filled() > 1 && row.cells().size() == width && column < width)
                .filter(row -> !Totals.startsWithTotalLabel(row.caption()))
                .map(row -> row.get(column))
                .toList();
    }
}

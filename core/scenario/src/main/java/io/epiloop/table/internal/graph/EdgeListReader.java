package io.epiloop.table.internal.graph;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.internal.network.ContactFile;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.ErrorValues;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.TableMargins;
import io.epiloop.table.internal.Totals;
import io.epiloop.table.internal.graph.EdgeCollector.Repeats;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads an edge list, or sums a list of timed contacts into one. */
public final class EdgeListReader {
    /**
     * What the scenario says about the file; null where it is silent.
     *
     * @param layer the value, in the column of layers, of the rows to read
     */
    public record Layout(
            @Nullable Boolean isTimed,
            @Nullable Boolean hasHeader,
            @Nullable String sheet,
            @Nullable String layer,
            boolean keepsTimes) {
        public Layout(@Nullable Boolean isTimed, @Nullable Boolean hasHeader, @Nullable String sheet) {
            this(isTimed, hasHeader, sheet, null, false);
        }
    }

    private static final int MOST_PROBLEMS = 10;

    /** So many rows at the end may be totals and notes. */
    private static final int CLOSING_ROWS = 10;

    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2},\\d{3}");

    private final EdgeRows rows;
    private final Layout layout;
    private final boolean hasDecimalCommas;
    private final Row first;
    private final EdgeColumns columns;
    private final int cellsNeeded;
    private final LocaleNumberParser numberParser;
    private final boolean hasWholeIds;
    private final EdgeCollector edges = new EdgeCollector();
    private final List<Problem> problems = new ArrayList<>();
    private final List<Row> leftOut = new ArrayList<>();

    EdgeListReader(EdgeRows rows, Layout layout, boolean hasDecimalCommas) {
        this.rows = rows;
        this.layout = layout;
        this.hasDecimalCommas = hasDecimalCommas;
        List<Row> sample = withoutClosingText(rows.sample());
        this.first = sample.get(0);
        this.columns = EdgeColumns.of(sample, layout);
        this.cellsNeeded = 1
                + IntStream.of(columns.from(), columns.to(), columns.weight(), columns.time())
                        .max()
                        .orElseThrow();
        this.numberParser = LocaleNumberParser.of(sample.stream()
                .filter(row -> isWeighted() && isComplete(row))
                .map(row -> row.get(columns.weight()))
                .toList());
        this.hasWholeIds = sample.stream()
                .skip(columns.hasHeader() ? 1 : 0)
                .filter(this::isComplete)
                .flatMap(row -> List.of(row.get(columns.from()), row.get(columns.to())).stream())
                .allMatch(id -> EdgeCollector.withoutDecimals(id).matches("\\d+"));
    }

    /**
     * The sample without its footnotes. With them a column would not be all numbers, and the header would go
     * unrecognised.
     */
    private static List<Row> withoutClosingText(List<Row> sample) {
        int end = sample.size();
        while (end > 2
                && sample.size() - end < CLOSING_ROWS
                && TableMargins.isText(sample.get(end - 1).caption())
                && (sample.get(end - 1).filled() < sample.get(1).filled()
                        || sample.get(end - 1).cells().size()
                                != sample.get(1).cells().size()
                        || !TableMargins.isText(sample.get(1).caption()))) {
            end--;
        }
        return sample.subList(0, end);
    }

    /** Throws an {@link InvalidScenarioException} whose lines are those of this file. */
    ContactFile read(List<String> earlierNotes) {
        if (layout.keepsTimes() && !isTimed()) {
            throw new InvalidScenarioException(
                    first.line(),
                    "no column holds times, so there is nothing to replay; head one with 'time', or remove 'replay'");
        }
        Deque<Row> closing = new ArrayDeque<>();
        rows.stream()
                .filter(row -> !(columns.hasHeader() && row.cells().equals(first.cells())))
                .filter(row -> !(columns.hasHeader() && row.line() == first.line() + 1 && TableMargins.isUnits(row)))
                .takeWhile(row -> problems.size() < MOST_PROBLEMS)
                .forEach(row -> {
                    closing.add(row);
                    if (closing.size() > CLOSING_ROWS) {
                        add(closing.remove());
                    }
                });
        closing.forEach(row -> {
            if (row.line() != first.line() && isTotalOrNote(row)) {
                leftOut.add(row);
            } else if (problems.size() < MOST_PROBLEMS) {
                add(row);
            }
        });
        if (!problems.isEmpty()) {
            throw new InvalidScenarioException(problems);
        }
        List<String> notes = new ArrayList<>(earlierNotes);
        notes.addAll(rows.notes());
        addNotes(notes);
        return edges.finish(
                layout.keepsTimes()
                        ? ", replayed at their times"
                        : isTimed() ? ", summed from timed contacts" : isWeighted() ? ", weighted" : "",
                notes);
    }

    /**
     * Whether a closing row is a total or a note. Neither names a known person. A total also holds the sum of the
     * weights or the count of the edges.
     */
    private boolean isTotalOrNote(Row row) {
        List<String> words = row.cells().stream().filter(TableMargins::isText).toList();
        if (words.stream().anyMatch(edges::knows) || row.cells().stream().anyMatch(ErrorValues::isError)) {
            return false;
        }
        boolean isTextAmongNumbers = TableMargins.isText(row.caption()) && edges.people() > 0 && edges.hasOnlyNumbers();
        boolean addsUp = edges.addsUpTo(
                        LocaleNumberParser.plainNumber(row.get(row.cells().size() - 1)))
                || (isWeighted()
                        && columns.weight() < row.cells().size()
                        && edges.addsUpTo(LocaleNumberParser.plainNumber(row.get(columns.weight()))));
        if (isComplete(row)) {
            return (addsUp && (isTextAmongNumbers || Totals.isTotalLabel(row.caption()) || endsInNumberAmongNames(row)))
                    || (isTextAmongNumbers && row.caption().endsWith(":"));
        }
        boolean isProse = words.size() == row.filled()
                && (words.size() == 1 || isTextAmongNumbers || row.caption().endsWith(":"));
        boolean hasNoPeople = IntStream.of(columns.from(), columns.to())
                .allMatch(i -> i >= row.cells().size()
                        || !edges.knows(row.get(i))
                        || i == row.cells().size() - 1);
        return isProse
                || Totals.isTotalLabel(row.caption())
                || (isTextAmongNumbers && row.cells().size() > columns.width() && words.size() > 1)
                || (addsUp && hasNoPeople && (!words.isEmpty() || row.get(0).isEmpty()));
    }

    /** Among people who all have names, a number in a person's place is a count. */
    private boolean endsInNumberAmongNames(Row row) {
        return LocaleNumberParser.looksLikeNumber(row.get(columns.to())) && edges.people() > 0 && edges.hasNoNumbers();
    }

    private boolean isComplete(Row row) {
        return row.cells().size() >= cellsNeeded
                && row.cells().size() <= columns.width()
                && !row.get(columns.from()).isEmpty()
                && !row.get(columns.to()).isEmpty();
    }

    private void add(Row row) {
        String fault = fault(row);
        if (fault != null) {
            problems.add(new Problem(row.line(), "", fault));
            return;
        }
        edges.add(
                row.line(),
                id(row.get(columns.from())),
                id(row.get(columns.to())),
                isWeighted() ? weight(row.get(columns.weight())) : 1,
                isTimed() ? Repeats.SUMMED : isWeighted() ? Repeats.LARGEST_WEIGHT_KEPT : Repeats.DROPPED);
        if (layout.keepsTimes()) {
            edges.addMeeting(
                    row.line(), id(row.get(columns.from())), id(row.get(columns.to())), row.get(columns.time()));
        }
    }

    /** The other weights may show that 1.250 has grouped thousands. */
    private double weight(String cell) {
        double plain = LocaleNumberParser.plainNumber(cell);
        boolean needsContext = Double.isNaN(plain)
                || (cell.length() > 4 && cell.length() < 8 && LocaleNumberParser.hasAmbiguousMark(cell));
        double inContext = needsContext ? numberParser.peek(cell) : Double.NaN;
        return Double.isNaN(inContext) ? plain : inContext;
    }

    private String id(String cell) {
        return hasWholeIds ? EdgeCollector.withoutDecimals(cell) : cell;
    }

    private @Nullable String fault(Row row) {
        for (int i = 0; i < row.cells().size(); i++) {
            if (columns.uses(i) && ErrorValues.isError(row.get(i))) {
                return ErrorValues.cause(row.get(i));
            }
        }
        if (!isComplete(row)) {
            return "expected " + columns.width() + " cells, as on the first line, but found " + row.filled();
        }
        String weight = isWeighted() ? row.get(columns.weight()) : "1";
        if (isWeighted() && !EdgeCollector.isWeight(weight(weight))) {
            return EdgeCollector.badWeight(weight);
        }
        if (!hasDecimalCommas
                && weight.contains(",")
                && THOUSANDS.matcher(weight).matches()
                && Double.isNaN(numberParser.peek(weight))) {
            return "the comma in '" + weight + "' could mark thousands or decimals; write the weight without one";
        }
        if (layout.keepsTimes()
                && row.get(columns.time()).matches("[1-9]\\d{0,2}" + (hasDecimalCommas ? "\\." : ",") + "\\d{3}")) {
            return "the mark in '" + row.get(columns.time())
                    + "' could be for thousands or decimals; write the times without grouped thousands";
        }
        return isTimed() && !row.get(columns.time()).matches("-?\\d.*")
                ? "'" + row.get(columns.time()) + "' is not a time"
                : null;
    }

    private void addNotes(List<String> notes) {
        if (!leftOut.isEmpty()) {
            notes.add(TableMargins.leftOut("totals or notes", leftOut));
        }
        if (layout.hasHeader() == null
                && !columns.hasHeader()
                && first.cells().stream().allMatch(cell -> Double.isNaN(LocaleNumberParser.plainNumber(cell)))) {
            notes.add(
                    "line " + first.line() + " is read as an edge; add 'header: true' to the graph if it is a header");
        }
        List<String> unused = IntStream.range(0, columns.width())
                .filter(i -> !columns.uses(i))
                .mapToObj(i -> columns.hasHeader() && !first.get(i).isEmpty() ? first.get(i) : "column " + (i + 1))
                .toList();
        if (!unused.isEmpty()) {
            notes.add("columns left out: " + DataTable.listed(unused));
        }
        if (isWeighted() && columns.hasHeader() && !EdgeColumns.namesWeight(first.get(columns.weight()))) {
            notes.add("the weights are the column '" + first.get(columns.weight()) + "'");
        }
        if (isWeighted() && layout.keepsTimes()) {
            notes.add("each line is one contact, so the column of weights is not used");
        }
        if (!isWeighted() && !isTimed() && columns.width() > 2) {
            notes.add("no column is named 'weight', so all edges count alike");
        }
        if (edges.knows("NA")) {
            notes.add("'NA' is read as a person; remove its rows if it marks a missing one");
        }
    }

    private boolean isTimed() {
        return columns.time() != EdgeColumns.NONE;
    }

    private boolean isWeighted() {
        return columns.weight() != EdgeColumns.NONE;
    }
}

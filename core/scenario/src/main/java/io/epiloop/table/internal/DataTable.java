package io.epiloop.table.internal;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.internal.document.SpellingHints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table as it is published or as a spreadsheet saves it: a header and rows of text, whatever the encoding and the separator,
 * with titles, comments and empty rows left out. What cannot be read throws an {@link InvalidScenarioException}.
 */
public final class DataTable {
    /** One line of a file, as cells. A table's rows are padded to the width of its header. */
    public record Row(int line, List<String> cells) {
        private static final int LONGEST_CAPTION = 40;

        public String get(int column) {
            return cells.get(column);
        }

        public long filled() {
            int filled = 0;
            for (String cell : cells) {
                filled += cell.isEmpty() ? 0 : 1;
            }
            return filled;
        }

        /** The text of a cell that serves as a label. A spreadsheet error value there is refused. */
        public String label(int column) {
            if (ErrorValues.isError(get(column))) {
                throw ErrorValues.refusal(get(column), line);
            }
            return get(column);
        }

        /** The first cell that is not empty, cut short for a message. */
        public String caption() {
            String first =
                    cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
            return first.length() > LONGEST_CAPTION ? first.substring(0, LONGEST_CAPTION) + "…" : first;
        }

        /** Without the empty cells at its end. */
        public Row trimmed() {
            int end = cells.size();
            while (end > 0 && cells.get(end - 1).isEmpty()) {
                end--;
            }
            return between(0, end);
        }

        Row between(int from, int to) {
            return from == 0 && to >= cells.size()
                    ? this
                    : new Row(line, cells.subList(Math.min(from, cells.size()), Math.min(to, cells.size())));
        }

        Row padded(int width) {
            if (cells.size() >= width) {
                return this;
            }
            List<String> more = new ArrayList<>(cells);
            more.addAll(Collections.nCopies(width - cells.size(), ""));
            return new Row(line, more);
        }

        /** Joins a row of nothing but words into one cell, because it is a sentence that was split at its spaces. */
        Row proseJoined() {
            return cells.stream().allMatch(TableMargins::isText)
                    ? new Row(line, List.of(String.join(" ", cells)))
                    : this;
        }
    }

    /** The cause when a file has no table of numbers. */
    public static final String NO_NUMBERS = "no row holds numbers";

    private static final int MOST_LISTED = 15;
    private static final int CELLS_SAMPLED = 50;

    private final TableLayout layout;

    /** Null for a sheet of a workbook. */
    private final @Nullable DelimitedText text;

    /** Shared with the tables that are made from this one. */
    private final Set<String> notes;

    private DataTable(TableLayout layout, @Nullable DelimitedText text, Set<String> notes) {
        this.layout = layout;
        this.text = text;
        this.notes = notes;
        notes.addAll(layout.notes());
    }

    public static DataTable read(byte[] file) {
        return read(file, null, "'sheet'");
    }

    /**
     * Reads text or an xlsx workbook.
     *
     * @param sheet by name or by position from 1; null if the workbook has just one table
     * @param sheetOption how the user names a sheet, for messages
     */
    public static DataTable read(byte[] file, @Nullable String sheet, String sheetOption) {
        byte[] bytes = FilePacking.gunzipped(file);
        if (FilePacking.isWorkbook(bytes, sheet, sheetOption)) {
            Workbook workbook = Workbook.read(bytes, sheet, sheetOption);
            return new DataTable(TableLayout.of(workbook.rows(), '\t'), null, new LinkedHashSet<>(workbook.notes()));
        }
        DelimitedText text = new DelimitedText(TextDecoder.decodeData(bytes));
        return cut(text, text.separator());
    }

    /**
     * Reads a table that need hold no number, such as a list of names. Its header is the first row that has the named
     * column. Empty if no row has.
     */
    public static Optional<DataTable> readHeadedBy(String column, byte[] file, @Nullable String sheet) {
        byte[] bytes = FilePacking.gunzipped(file);
        if (FilePacking.isWorkbook(bytes, sheet, "'sheet'")) {
            Workbook workbook = Workbook.read(bytes, sheet, "'sheet'");
            return TableLayout.headedBy(column, workbook.rows(), '\t')
                    .map(layout -> new DataTable(layout, null, new LinkedHashSet<>(workbook.notes())));
        }
        DelimitedText text = new DelimitedText(TextDecoder.decodeData(bytes));
        // Names such as "Ward 7" look like two cells with a space between.
        char separator = text.separator() == ' ' ? ',' : text.separator();
        try {
            return TableLayout.headedBy(column, text.rows(separator, Integer.MAX_VALUE), separator)
                    .map(layout -> new DataTable(layout, text, new LinkedHashSet<>()));
        } catch (InvalidScenarioException e) {
            // Quotes make no sense at commas if spaces do separate the cells.
            return Optional.empty();
        }
    }

    private static DataTable cut(DelimitedText text, char separator) {
        return new DataTable(
                TableLayout.of(text.rows(separator, Integer.MAX_VALUE), separator), text, new LinkedHashSet<>());
    }

    /**
     * Splits a table of one column at its spaces. To a reader that needs several columns, "100 200" is two numbers, and
     * not one with grouped thousands.
     */
    public DataTable splitAtSpaces() {
        return text != null && header().size() == 1 && rows().get(0).get(0).contains(" ") ? cut(text, ' ') : this;
    }

    /**
     * This table, or another reading of the file that has the named column: split at spaces, or with a comment above
     * the data or a first row of numbers, such as years, as its header.
     */
    public DataTable withColumn(String column) {
        boolean isBeyondPositions =
                column.matches("\\d{1,9}") && Integer.parseInt(column) > position(header().size() - 1);
        if (isBeyondPositions
                && !hasHeader()
                && rows().size() > 1
                && rows().get(0).cells().contains(column)) {
            return headedByFirstRow();
        }
        if (has(column) || text == null) {
            return this;
        }
        DataTable table = splitAtSpaces();
        List<String> comment = text.commentAbove(rows().get(0).line(), table.separator());
        if (!table.hasHeader() && comment.size() == table.header().size()) {
            table = table.headed(comment, table.rows());
        }
        return table.has(column) ? table : this;
    }

    /** Takes the first row as the header, for a file whose labels are numbers and so looked like data. */
    public DataTable headedByFirstRow() {
        return headed(rows().get(0).cells(), rows().subList(1, rows().size()));
    }

    private DataTable headed(List<String> header, List<Row> rows) {
        return new DataTable(new TableLayout(separator(), header, rows, layout.margin(), List.of()), text, notes);
    }

    /** A copy for one reading, so that a table can be read many times and by many threads. */
    public DataTable withOwnNotes() {
        return new DataTable(layout, text, new LinkedHashSet<>(notes));
    }

    public boolean hasHeader() {
        return header().stream().anyMatch(name -> !name.isEmpty());
    }

    /** Whether a column only numbers the rows. The unnamed first column that R and pandas write may skip numbers. */
    public boolean numbersRows(int column) {
        String name = header().get(column);
        boolean isUnnamed = hasHeader() && name.isEmpty();
        if (column > 0 || !(isUnnamed || TableMargins.namesRowNumbers(name) || name.matches("(?i:id)|X"))) {
            return false;
        }
        List<String> cells = rows().stream()
                .map(row -> row.get(column))
                .filter(LocaleNumberParser::looksLikeNumber)
                .toList();
        if (isUnnamed) {
            return cells.stream()
                            .distinct()
                            .filter(cell -> cell.matches("\\d+"))
                            .count()
                    == cells.size();
        }
        return TableMargins.countsRows(cells);
    }

    /** Names are empty where the file has none. */
    public List<String> header() {
        return layout.header();
    }

    public List<Row> rows() {
        return layout.rows();
    }

    char separator() {
        return layout.separator();
    }

    /** What was left out or assumed, by this class and by the readers that have used it. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    public void note(String note) {
        notes.add(note);
    }

    /** The rows that fail the test. Those that pass it are listed in a note, as left out for being of this kind. */
    public List<Row> without(String kind, List<Row> rows, Predicate<Row> test) {
        List<Row> kept = new ArrayList<>();
        List<Row> dropped = new ArrayList<>();
        rows.forEach(row -> (test.test(row) ? dropped : kept).add(row));
        if (!dropped.isEmpty()) {
            note(TableMargins.leftOut(kind, dropped));
        }
        return kept;
    }

    public List<Row> rowsWithoutNotes() {
        return without("notes", rows(), row -> TableMargins.isNote(row, header().size()));
    }

    /** Notes the columns that hold something and were not read. */
    public void noteUnused(IntPredicate isUsed) {
        int[] unused = columnsWhere(i ->
                !isUsed.test(i) && rows().stream().anyMatch(row -> !row.get(i).isEmpty()));
        if (unused.length > 0) {
            note("columns left out: " + names(unused));
        }
    }

    public int[] columnsWhere(IntPredicate test) {
        return IntStream.range(0, header().size()).filter(test).toArray();
    }

    /** Whether most of a column's cells pass a test, among the first that hold a value. */
    public boolean mostly(int column, Predicate<String> test) {
        List<String> cells = rows().stream()
                .filter(row -> !TableMargins.isNote(row, header().size()))
                .map(row -> row.get(column))
                .filter(cell -> !LocaleNumberParser.isMissing(cell) && !ErrorValues.isError(cell))
                .limit(CELLS_SAMPLED)
                .toList();
        return 2 * cells.stream().filter(test).count() > cells.size();
    }

    private boolean has(String column) {
        return header().stream().anyMatch(column::equalsIgnoreCase);
    }

    /** Finds a column by its name, in any case, or by its position from 1. Messages name the user's {@code option}. */
    public int column(String name, String option) {
        for (BiPredicate<String, String> same : List.<BiPredicate<String, String>>of(
                String::equals,
                String::equalsIgnoreCase,
                (one, other) -> one.replaceAll("[\\s_]+", " ").equalsIgnoreCase(other.replaceAll("[\\s_]+", " ")))) {
            int[] found = columnsWhere(i -> same.test(header().get(i), name));
            if (found.length > 1) {
                throw new InvalidScenarioException(
                        0,
                        "several columns are named '" + name + "'; give " + option + " as a position, such as "
                                + position(found[0]));
            } else if (found.length == 1) {
                return found[0];
            }
        }
        return Arrays.stream(columnsWhere(i -> name.equals(Integer.toString(position(i)))))
                .findFirst()
                .orElseThrow(() -> new InvalidScenarioException(
                        0,
                        SpellingHints.unknown(
                                        "column",
                                        name,
                                        header().stream()
                                                .filter(each -> !each.isEmpty())
                                                .toList())
                                + " (" + option + ")"));
    }

    /** A column's position as the user counts it: from 1, and with any empty columns on the left. */
    public int position(int column) {
        return layout.margin() + column + 1;
    }

    /** The names of some columns, as a list for a message. */
    public String names(int... columns) {
        return listed(Arrays.stream(columns)
                .mapToObj(i -> header().get(i).isEmpty() ? "column " + position(i) : header().get(i))
                .toList());
    }

    public static List<String> cells(List<Row> rows, int... columns) {
        return rows.stream()
                .flatMap(row -> Arrays.stream(columns).mapToObj(row::get))
                .toList();
    }

    public static String listed(Collection<String> texts) {
        return texts.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
                + (texts.size() > MOST_LISTED ? ", …" : "");
    }
}

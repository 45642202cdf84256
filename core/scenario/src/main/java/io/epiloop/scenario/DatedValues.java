package io.epiloop.scenario;

import io.epiloop.scenario.Table.Row;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes one series out of a table that is long, with a row for each date, or wide, with a column for each. */
public final class DatedValues {
    /**
     * What the user has settled; null leaves it to the file. Messages name the command line's options.
     *
     * @param columnOption the option that names the column
     * @param likely matches the name of the column that is wanted, if none is named
     * @param counts whether the values count people
     * @param sum whether rows of one date are parts to be added up
     * @param weeks "iso" or "mmwr"
     * @param keepsTotals whether a sum takes in a row that looks like the total of the others
     */
    public record Choices(
            @Nullable String column,
            String columnOption,
            String likely,
            boolean counts,
            @Nullable String dateColumn,
            List<String> regions,
            boolean sum,
            @Nullable String dateOrder,
            @Nullable String decimal,
            @Nullable String weeks,
            boolean keepsTotals) {
        public Choices(
                @Nullable String column,
                String columnOption,
                String likely,
                boolean counts,
                @Nullable String dateColumn,
                List<String> regions,
                boolean sum,
                @Nullable String dateOrder,
                @Nullable String decimal) {
            this(column, columnOption, likely, counts, dateColumn, regions, sum, dateOrder, decimal, null, false);
        }
    }

    private final Table table;
    private final Choices choices;

    /** The columns of dates and values. */
    private final Set<Integer> read = new HashSet<>();

    private DatedValues(Table table, Choices choices) {
        this.table = table;
        this.choices = choices;
    }

    /** Dates with no value are left out. The notes say what was chosen or skipped. */
    public static NavigableMap<LocalDate, Double> read(Table table, Choices choices, Consumer<String> notes) {
        return read(table, List.of(choices), notes).get(0);
    }

    /** Several series of one table, with one set of notes. */
    public static List<NavigableMap<LocalDate, Double>> read(
            Table written, List<Choices> each, Consumer<String> notes) {
        Table table = written.withOwnNotes();
        List<NavigableMap<LocalDate, Double>> series = new ArrayList<>();
        Set<Integer> read = new HashSet<>();
        for (Choices choices : each) {
            DatedValues reader = new DatedValues(table, choices);
            boolean wide = choices.dateColumn() == null
                    && table.header().stream().filter(Dates::looksLikeOne).count() >= 3;
            series.add(reader.values(wide ? reader.wide() : reader.tall()));
            read.addAll(reader.read);
        }
        table.noteUnused(i -> read.contains(i) || table.mostly(i, Margins::isText));
        table.notes().forEach(notes);
        return series;
    }

    /** The names of the columns that match. */
    public static List<String> columns(Table table, String pattern) {
        return table.header().stream().filter(name -> name.matches(pattern)).toList();
    }

    private List<DatedCell> wide() {
        if (choices.column() != null) {
            throw new InvalidScenarioException(
                    0,
                    "the columns are dates, so " + choices.columnOption()
                            + " has no effect; choose a row with --region");
        }
        int[] columns =
                table.columnsWhere(i -> Dates.looksLikeOne(table.header().get(i)));
        Function<String, Optional<LocalDate>> dateOf =
                headerDates(table.header().get(columns[0]));
        // With --sum, totals are told by their values.
        List<Row> rows = table.without(
                "totals or notes",
                Regions.chosen(table, choices.regions()),
                row -> Margins.isNote(row, table.header().size())
                        || (choices.regions().isEmpty()
                                && !choices.keepsTotals()
                                && (choices.sum()
                                        ? Totals.isWord(row.caption())
                                        : Totals.startsWithWord(row.caption()))));
        Numerals numerals = numerals(rows, columns);
        List<DatedCell> cells = new ArrayList<>();
        for (int column : columns) {
            String name = table.header().get(column);
            LocalDate date = dateOf.apply(name)
                    .orElseThrow(() -> new InvalidScenarioException(
                            0, "the column '" + name + "' is not a date like the others (--date-order)"));
            rows.forEach(row -> cells.add(new DatedCell(date, numerals.read(row.get(column), row.line()), row)));
            read.add(column);
        }
        table.header().stream().filter(ErrorValues::isOne).findFirst().ifPresent(name -> {
            throw new InvalidScenarioException(
                    0, "a column is headed by the error value '" + name + "'; give it its date");
        });
        return cells;
    }

    private Function<String, Optional<LocalDate>> headerDates(String first) {
        if (!Weeks.isMarked(first) && !(DateColumns.asksForWeeks(choices) && Weeks.isBare(first))) {
            return Dates.of(table.header(), choices.dateOrder())::read;
        }
        Weeks weeks = Weeks.of(choices.weeks(), String.join(" ", columns(table, Weeks.NAME.pattern())), first);
        table.note("reading the columns as " + weeks.description() + " (--weeks)");
        return weeks::lastDay;
    }

    private List<DatedCell> tall() {
        DateColumns dates = DateColumns.of(table, choices);
        int column = valueColumn(dates);
        Arrays.stream(dates.columns()).forEach(read::add);
        read.add(column);
        List<Row> rows = Regions.chosen(table, choices.regions());
        Numerals numerals = numerals(rows, column);
        List<DatedCell> cells = new ArrayList<>();
        // For each row with no date, how many with one come before it.
        List<Integer> breaks = new ArrayList<>();
        List<Row> undated = new ArrayList<>();
        for (Row row : rows) {
            Optional<LocalDate> date = dates.dateOf().apply(row);
            if (date.isPresent()) {
                cells.add(new DatedCell(date.get(), numerals.read(row.get(column), row.line()), row));
            } else {
                undated.add(row);
                breaks.add(cells.size());
            }
        }
        for (int i = 0; i < undated.size(); i++) {
            Row row = undated.get(i);
            Arrays.stream(dates.columns()).forEach(row::label);
            boolean mayBeTotal =
                    !Dates.looksLikeOne(dates.text(row)) && !dates.text(row).matches("\\P{L}+");
            if (Numerals.looksLikeOne(row.get(column))
                    && row.cells().stream().noneMatch(Totals::startsWithWord)
                    && !(mayBeTotal && isTotal(numerals.peek(row.get(column)), cells, breaks, i))) {
                throw new InvalidScenarioException(
                        row.line(), "'" + dates.text(row) + "' is not a date like the others (" + dates.remedy() + ")");
            }
            table.note("line " + row.line() + " is a total or a note, and is left out");
        }
        return cells;
    }

    /** Whether a value is the sum of all the others, or of those since or until the next row with no date. */
    private static boolean isTotal(double value, List<DatedCell> cells, List<Integer> breaks, int index) {
        int at = breaks.get(index);
        int from = index == 0 ? 0 : breaks.get(index - 1);
        int to = index + 1 == breaks.size() ? cells.size() : breaks.get(index + 1);
        return Stream.of(cells.subList(from, at), cells.subList(at, to), cells)
                .anyMatch(parts -> parts.size() > 1 && Totals.isRounded(value, SeriesParts.size(parts)));
    }

    private int valueColumn(DateColumns dates) {
        if (choices.column() != null) {
            return table.column(choices.column(), choices.columnOption());
        }
        int[] numeric = table.columnsWhere(
                i -> !dates.contains(i) && table.mostly(i, Numerals::looksLikeOne) && !table.numbersRows(i));
        int[] likely = Arrays.stream(numeric)
                .filter(i -> table.header().get(i).matches(choices.likely()))
                .toArray();
        int[] found = likely.length > 0 ? likely : numeric;
        if (found.length != 1) {
            throw new InvalidScenarioException(
                    0,
                    found.length == 0
                            ? "no column holds numbers"
                            : "choose a column with " + choices.columnOption() + ": " + table.names(found));
        }
        table.note("reading " + table.names(found));
        return found[0];
    }

    private Numerals numerals(List<Row> rows, int... columns) {
        return Numerals.of(table, Table.cells(rows, columns), choices.counts(), choices.decimal(), "--decimal");
    }

    private NavigableMap<LocalDate, Double> values(List<DatedCell> cells) {
        Optional<List<DatedCell>> crowded = SeriesParts.groups(cells, DatedCell::date).values().stream()
                .filter(same -> same.size() > 1)
                .findFirst();
        List<DatedCell> taken = cells;
        if (crowded.isPresent() && !(choices.sum() && choices.keepsTotals())) {
            SeriesParts parts = new SeriesParts(table, cells, i -> !read.contains(i));
            taken = choices.sum()
                    ? parts.withoutTotals()
                    : parts.mainland(!choices.regions().isEmpty(), crowded.get());
        }
        NavigableMap<LocalDate, Double> values = SeriesParts.byDate(taken);
        List<String> missing = values.entrySet().stream()
                .filter(value -> value.getValue().isNaN())
                .map(value -> value.getKey().toString())
                .toList();
        values.values().removeIf(value -> value.isNaN());
        if (values.isEmpty()) {
            throw new InvalidScenarioException(0, "no date has a value (" + choices.columnOption() + ", --region)");
        }
        if (!missing.isEmpty()) {
            table.note("dates left out for lack of a value: " + Table.listed(missing));
        }
        return values;
    }
}

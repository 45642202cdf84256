package io.epiloop.table.internal.series;

import io.epiloop.scenario.DatedValues.Choices;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.DateParser;
import io.epiloop.table.internal.ErrorValues;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.TableMargins;
import io.epiloop.table.internal.Totals;
import io.epiloop.table.internal.WeekNumbering;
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

/** Takes one series out of a table that is long, with a row for each date, or wide, with a column for each. */
public final class DatedSeriesReader {
    private final DataTable table;
    private final Choices choices;

    /** The columns of dates and values. */
    private final Set<Integer> usedColumns = new HashSet<>();

    private DatedSeriesReader(DataTable table, Choices choices) {
        this.table = table;
        this.choices = choices;
    }

    /** Several series of one table, with one set of notes. */
    public static List<NavigableMap<LocalDate, Double>> read(
            DataTable written, List<Choices> each, Consumer<String> notes) {
        DataTable table = written.withOwnNotes();
        List<NavigableMap<LocalDate, Double>> series = new ArrayList<>();
        Set<Integer> usedColumns = new HashSet<>();
        for (Choices choices : each) {
            DatedSeriesReader reader = new DatedSeriesReader(table, choices);
            series.add(reader.values(reader.isWide() ? reader.readWide() : reader.readLong()));
            usedColumns.addAll(reader.usedColumns);
        }
        table.noteUnused(i -> usedColumns.contains(i) || table.mostly(i, TableMargins::isText));
        table.notes().forEach(notes);
        return series;
    }

    /** The names of the columns that match. */
    public static List<String> columns(DataTable table, String pattern) {
        return table.header().stream().filter(name -> name.matches(pattern)).toList();
    }

    /** The name of the column that a series is read from. A wide table has none, and gives an empty name. */
    public static String valueName(DataTable written, Choices choices) {
        DataTable table = written.withOwnNotes();
        DatedSeriesReader reader = new DatedSeriesReader(table, choices);
        return reader.isWide() ? "" : table.header().get(reader.valueColumn(DateColumns.of(table, choices)));
    }

    private boolean isWide() {
        return choices.dateColumn() == null
                && table.header().stream().filter(DateParser::looksLikeDate).count() >= 3;
    }

    private List<DatedCell> readWide() {
        if (choices.column() != null) {
            throw new InvalidScenarioException(
                    0,
                    "the columns are dates, so " + choices.columnOption()
                            + " has no effect; choose a row with --region");
        }
        int[] columns =
                table.columnsWhere(i -> DateParser.looksLikeDate(table.header().get(i)));
        Function<String, Optional<LocalDate>> dateOf =
                headerDates(table.header().get(columns[0]));
        // With --sum, a label that only starts like a total is kept here, and SeriesParts judges it by its values.
        List<Row> rows = table.without(
                "totals or notes",
                RegionFilter.chosen(table, choices.regions()),
                row -> TableMargins.isNote(row, table.header().size())
                        || (choices.regions().isEmpty()
                                && !choices.keepsTotals()
                                && (choices.sum()
                                        ? Totals.isTotalLabel(row.caption())
                                        : Totals.startsWithTotalLabel(row.caption()))));
        LocaleNumberParser numberParser = numberParser(rows, columns);
        List<DatedCell> cells = new ArrayList<>();
        for (int column : columns) {
            String name = table.header().get(column);
            LocalDate date = dateOf.apply(name)
                    .orElseThrow(() -> new InvalidScenarioException(
                            0, "the column '" + name + "' is not a date like the others (--date-order)"));
            rows.forEach(row -> cells.add(new DatedCell(date, numberParser.read(row.get(column), row.line()), row)));
            usedColumns.add(column);
        }
        table.header().stream().filter(ErrorValues::isError).findFirst().ifPresent(name -> {
            throw new InvalidScenarioException(
                    0, "a column is headed by the error value '" + name + "'; give it its date");
        });
        return cells;
    }

    private Function<String, Optional<LocalDate>> headerDates(String first) {
        if (!WeekNumbering.isMarked(first) && !(DateColumns.asksForWeeks(choices) && WeekNumbering.isBare(first))) {
            return DateParser.of(table.header(), choices.dateOrder())::read;
        }
        WeekNumbering weeks = WeekNumbering.of(
                choices.weeks(), String.join(" ", columns(table, WeekNumbering.NAME.pattern())), first);
        table.note("reading the columns as " + weeks.description() + " (--weeks)");
        return weeks::lastDay;
    }

    private List<DatedCell> readLong() {
        DateColumns dates = DateColumns.of(table, choices);
        int column = valueColumn(dates);
        Arrays.stream(dates.columns()).forEach(usedColumns::add);
        usedColumns.add(column);
        List<Row> rows = RegionFilter.chosen(table, choices.regions());
        LocaleNumberParser numberParser = numberParser(rows, column);
        List<DatedCell> cells = new ArrayList<>();
        // For each row with no date, how many with one come before it.
        List<Integer> breaks = new ArrayList<>();
        List<Row> undated = new ArrayList<>();
        for (Row row : rows) {
            Optional<LocalDate> date = dates.dateOf().apply(row);
            if (date.isPresent()) {
                cells.add(new DatedCell(date.get(), numberParser.read(row.get(column), row.line()), row));
            } else {
                undated.add(row);
                breaks.add(cells.size());
            }
        }
        for (int i = 0; i < undated.size(); i++) {
            Row row = undated.get(i);
            Arrays.stream(dates.columns()).forEach(row::label);
            boolean mayBeTotal = !DateParser.looksLikeDate(dates.text(row))
                    && !dates.text(row).matches("\\P{L}+");
            if (LocaleNumberParser.looksLikeNumber(row.get(column))
                    && row.cells().stream().noneMatch(Totals::startsWithTotalLabel)
                    && !(mayBeTotal && isTotal(numberParser.peek(row.get(column)), cells, breaks, i))) {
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
                .anyMatch(parts -> parts.size() > 1 && Totals.equalsAfterRounding(value, SeriesParts.size(parts)));
    }

    private int valueColumn(DateColumns dates) {
        if (choices.column() != null) {
            return table.column(choices.column(), choices.columnOption());
        }
        int[] numeric = table.columnsWhere(i ->
                !dates.contains(i) && table.mostly(i, LocaleNumberParser::looksLikeNumber) && !table.numbersRows(i));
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

    private LocaleNumberParser numberParser(List<Row> rows, int... columns) {
        return LocaleNumberParser.of(
                table, DataTable.cells(rows, columns), choices.counts(), choices.decimal(), "--decimal");
    }

    private NavigableMap<LocalDate, Double> values(List<DatedCell> cells) {
        Optional<List<DatedCell>> firstSharedDate = SeriesParts.groups(cells, DatedCell::date).values().stream()
                .filter(same -> same.size() > 1)
                .findFirst();
        List<DatedCell> taken = cells;
        if (firstSharedDate.isPresent() && !(choices.sum() && choices.keepsTotals())) {
            SeriesParts parts = new SeriesParts(table, cells, i -> !usedColumns.contains(i));
            taken = choices.sum()
                    ? parts.withoutTotals()
                    : parts.countryRow(!choices.regions().isEmpty(), firstSharedDate.get());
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
            table.note("dates left out for lack of a value: " + DataTable.listed(missing));
        }
        return values;
    }
}

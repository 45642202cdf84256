package io.epiloop.scenario;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
            @Nullable String decimal) {}

    private static final Pattern DATE_NAME = Pattern.compile("(?iu).*(date|datum|data|fecha|jour|day|tag|time).*");

    private record Cell(LocalDate date, String text, int line) {}

    private final Table table;
    private final Choices choices;
    private final Consumer<String> notes;

    private DatedValues(Table table, Choices choices, Consumer<String> notes) {
        this.table = table;
        this.choices = choices;
        this.notes = notes;
    }

    /** Dates with no value are left out. The notes say what was chosen or skipped. */
    public static NavigableMap<LocalDate, Double> read(Table table, Choices choices, Consumer<String> notes) {
        DatedValues reader = new DatedValues(table, choices, notes);
        boolean wide = choices.dateColumn() == null
                && table.header().stream().filter(Dates::looksLikeOne).count() >= 3;
        return reader.values(wide ? reader.wide() : reader.tall());
    }

    /** The names of the columns that match. */
    public static List<String> columns(Table table, String pattern) {
        return table.header().stream().filter(name -> name.matches(pattern)).toList();
    }

    private List<Cell> wide() {
        if (choices.column() != null) {
            throw new InvalidScenarioException(
                    0,
                    "the columns are dates, so " + choices.columnOption()
                            + " has no effect; choose a row with --region");
        }
        Dates dates = Dates.of(table.header(), choices.dateOrder());
        int[] columns = columnsWhere(i -> Dates.looksLikeOne(table.header().get(i)));
        List<Table.Row> rows = chosen(choices.regions().isEmpty() ? table.plainRows() : table.rows());
        List<Cell> cells = new ArrayList<>();
        for (int column : columns) {
            String name = table.header().get(column);
            LocalDate date = dates.read(name)
                    .orElseThrow(() -> new InvalidScenarioException(
                            0, "the column '" + name + "' is not a date like the others (--date-order)"));
            rows.forEach(row -> cells.add(new Cell(date, row.get(column), row.line())));
        }
        return cells;
    }

    private List<Cell> tall() {
        int[] parts = dateColumns();
        Dates dates =
                Dates.of(table.rows().stream().map(row -> row.get(parts[0])).toList(), choices.dateOrder());
        Function<Table.Row, Optional<LocalDate>> dateOf = row -> parts.length == 1
                ? dates.read(row.get(parts[0]))
                : Dates.date(row.get(parts[0]), row.get(parts[1]), row.get(parts[2]));
        int column = valueColumn(parts);
        List<Cell> cells = new ArrayList<>();
        for (Table.Row row : chosen(table.rows())) {
            Optional<LocalDate> date = dateOf.apply(row);
            if (date.isPresent()) {
                cells.add(new Cell(date.get(), row.get(column), row.line()));
            } else if (row.cells().stream().anyMatch(Table::isTotal) || !Numerals.looksLikeOne(row.get(column))) {
                notes.accept("line " + row.line() + " is a total or a note, and is left out");
            } else {
                throw new InvalidScenarioException(
                        row.line(),
                        "'" + row.get(parts[0]) + "' is not a date like the others (--date-order, --date-column)");
            }
        }
        return cells;
    }

    /** One column, or the year, month and day. */
    private int[] dateColumns() {
        if (choices.dateColumn() != null) {
            return new int[] {table.column(choices.dateColumn(), "--date-column")};
        }
        int[] found = columnsWhere(i -> mostly(i, Dates::looksLikeOne)
                || (DATE_NAME.matcher(table.header().get(i)).matches() && mostly(i, Dates::looksLikeANumberedOne)));
        if (found.length > 1) {
            throw new InvalidScenarioException(
                    0, "several columns hold dates; choose one with --date-column: " + table.names(found));
        }
        int[] parts = Stream.of("(?i)year|jahr|anno", "(?i)month|monat|mese", "(?i)day|tag|giorno")
                .flatMapToInt(name -> Arrays.stream(
                                columnsWhere(i -> table.header().get(i).matches(name)))
                        .limit(1))
                .toArray();
        if (found.length == 0 && parts.length < 3) {
            throw new InvalidScenarioException(
                    0, "neither a column nor the header holds dates with a year; name the column with --date-column");
        }
        return found.length == 1 ? found : parts;
    }

    private int valueColumn(int[] dates) {
        if (choices.column() != null) {
            return table.column(choices.column(), choices.columnOption());
        }
        int[] numeric = columnsWhere(
                i -> Arrays.stream(dates).noneMatch(date -> date == i) && mostly(i, Numerals::looksLikeOne));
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
        notes.accept("reading " + table.names(found));
        return found[0];
    }

    /** Of the cells that are not empty, among the first that there are. */
    private boolean mostly(int column, Predicate<String> test) {
        List<String> cells = table.rows().stream()
                .map(row -> row.get(column))
                .filter(cell -> !Numerals.isMissing(cell))
                .limit(50)
                .toList();
        return 2 * cells.stream().filter(test).count() > cells.size();
    }

    private int[] columnsWhere(IntPredicate test) {
        return IntStream.range(0, table.header().size()).filter(test).toArray();
    }

    /** A region is a cell's text, or COLUMN=TEXT. A row must have every one that is given. */
    private List<Table.Row> chosen(List<Table.Row> all) {
        List<Table.Row> rows = all;
        for (String region : choices.regions()) {
            int split = region.indexOf('=');
            String wanted = plain(region.substring(split + 1));
            int[] columns = split > 0
                    ? new int[] {table.column(region.substring(0, split), "--region")}
                    : columnsWhere(i -> true);
            List<Table.Row> among = rows;
            Map<List<Table.Row>, Integer> matches = new LinkedHashMap<>();
            Arrays.stream(columns)
                    .forEach(i -> matches.putIfAbsent(
                            among.stream()
                                    .filter(row -> plain(row.get(i)).equals(wanted))
                                    .toList(),
                            i));
            matches.remove(List.of());
            if (matches.size() != 1) {
                throw new InvalidScenarioException(
                        0,
                        matches.isEmpty()
                                ? Spelling.unknown("region", region, labels(among)) + " (--region)"
                                : "'" + region + "' stands in several columns; write --region COLUMN=" + region
                                        + " with one of: "
                                        + table.names(matches.values().stream()
                                                .mapToInt(i -> i)
                                                .toArray()));
            }
            rows = matches.keySet().iterator().next();
        }
        return rows;
    }

    private static String plain(String label) {
        return label.replace('_', ' ').strip().toLowerCase(Locale.ROOT);
    }

    private static Set<String> labels(List<Table.Row> rows) {
        return rows.stream()
                .flatMap(row -> row.cells().stream())
                .distinct()
                .filter(cell -> !cell.isEmpty() && !Numerals.looksLikeOne(cell) && !Dates.looksLikeOne(cell))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private NavigableMap<LocalDate, Double> values(List<Cell> cells) {
        Numerals numerals = Numerals.of(
                table, cells.stream().map(Cell::text).toList(), choices.counts(), choices.decimal(), "--decimal");
        Map<LocalDate, List<Cell>> byDate =
                cells.stream().collect(Collectors.groupingBy(Cell::date, TreeMap::new, Collectors.toList()));
        NavigableMap<LocalDate, Double> values = new TreeMap<>();
        byDate.forEach((date, same) -> {
            if (same.size() > 1 && !choices.sum()) {
                Set<Integer> lines = same.stream().map(Cell::line).collect(Collectors.toSet());
                Set<String> labels = labels(table.rows().stream()
                        .filter(row -> lines.contains(row.line()))
                        .toList());
                throw new InvalidScenarioException(
                        same.get(1).line(),
                        date + " has " + same.size() + " values; choose one with --region, or add them up with --sum"
                                + (labels.isEmpty() ? "" : ". The rows name: " + Table.listed(labels)));
            }
            // A sum that lacks a part is no value.
            double sum = same.stream()
                    .mapToDouble(cell -> numerals.read(cell.text(), cell.line()))
                    .sum();
            if (!Double.isNaN(sum)) {
                values.put(date, sum);
            }
        });
        if (values.isEmpty()) {
            throw new InvalidScenarioException(0, "no date has a value (" + choices.columnOption() + ", --region)");
        }
        return values;
    }
}

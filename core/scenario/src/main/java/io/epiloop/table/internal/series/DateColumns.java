package io.epiloop.table.internal.series;

import io.epiloop.scenario.DatedValues.Choices;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.DateParser;
import io.epiloop.table.internal.WeekNumbering;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Where a long table has its dates: in one column of dates or weeks, in a year and a week, or in a year, a month and a day.
 *
 * @param dateOf gives a row's date, if it has one
 * @param remedy the options that may help with a row whose date cannot be read
 */
record DateColumns(int[] columns, Function<Row, Optional<LocalDate>> dateOf, String remedy) {
    private static final Pattern DATE_NAME = Pattern.compile("(?iu).*(date|datum|data|fecha|jour|day|tag|time).*");
    private static final Pattern YEAR_NAME = Pattern.compile("(?iu).*(year|jahr|anno|année|annee|año|ano|jaar|år).*");
    private static final Pattern START_NAME =
            Pattern.compile("(?iu).*(start|begin|commenc|anfang|d[ée]but|in[ií]cio|inizio).*|week[ _.]?of|w/c");

    static DateColumns of(DataTable table, Choices choices) {
        int[] named =
                choices.dateColumn() == null ? null : new int[] {table.column(choices.dateColumn(), "--date-column")};
        int[] weeks = Arrays.stream(named == null ? table.columnsWhere(i -> true) : named)
                .filter(i -> holdsWeeks(table, i, choices))
                .toArray();
        int[] dates = Arrays.stream(named != null ? named : table.columnsWhere(i -> holdsDates(table, i)))
                .filter(i -> Arrays.stream(weeks).noneMatch(week -> week == i))
                .toArray();
        int[] parts = Stream.of("(?i)year|jahr|anno", "(?i)month|monat|mese", "(?i)day|tag|giorno")
                .flatMapToInt(name -> Arrays.stream(
                                table.columnsWhere(i -> table.header().get(i).matches(name)))
                        .limit(1))
                .toArray();
        if (weeks.length > 0 && (asksForWeeks(choices) || (dates.length == 0 && (parts.length < 3 || named != null)))) {
            return ofWeeks(table, only(table, weeks), choices);
        }
        if (dates.length > 0) {
            int column = only(table, dates);
            DateParser reader = DateParser.of(
                    table.rows().stream().map(row -> row.get(column)).toList(), choices.dateOrder());
            Function<Row, Optional<LocalDate>> dateOf = row -> reader.read(row.get(column));
            if (choices.counts() && startsWeeks(table, column, dateOf)) {
                table.note(
                        table.names(column) + " holds the first day of each week, so its count is dated 6 days later");
                dateOf = dateOf.andThen(date -> date.map(first -> first.plusDays(6)));
            }
            return new DateColumns(dates, dateOf, "--date-order, --date-column");
        }
        if (parts.length < 3) {
            throw new InvalidScenarioException(
                    0, "neither a column nor the header holds dates with a year; name the column with --date-column");
        }
        return new DateColumns(
                parts,
                row -> DateParser.date(row.get(parts[0]), row.get(parts[1]), row.get(parts[2])),
                "--date-column");
    }

    boolean contains(int column) {
        return Arrays.stream(columns).anyMatch(each -> each == column);
    }

    String text(Row row) {
        return String.join(" ", Arrays.stream(columns).mapToObj(row::get).toList())
                .strip();
    }

    private static DateColumns ofWeeks(DataTable table, int week, Choices choices) {
        boolean isWhole = table.mostly(week, cell -> WeekNumbering.isMarked(cell) || WeekNumbering.isBare(cell));
        int[] columns = isWhole ? new int[] {week} : new int[] {only(table, years(table)), week};
        String example = table.rows().stream()
                .filter(row -> row.get(week).matches(".*\\d.*"))
                .map(row -> isWhole ? row.get(week) : "week " + row.get(week) + " of " + row.get(columns[0]))
                .findFirst()
                .orElse("");
        WeekNumbering weeks = WeekNumbering.of(choices.weeks(), table.names(columns), example);
        table.note("reading " + table.names(columns) + " as " + weeks.description() + " (--weeks)");
        return new DateColumns(
                columns,
                row -> isWhole ? weeks.lastDay(row.get(week)) : weeks.lastDay(row.get(columns[0]), row.get(week)),
                "--weeks, --date-column");
    }

    /** Whether a column is named for a start, and its dates are whole weeks apart. */
    private static boolean startsWeeks(DataTable table, int column, Function<Row, Optional<LocalDate>> dateOf) {
        if (!START_NAME.matcher(table.header().get(column)).matches()) {
            return false;
        }
        List<LocalDate> dates =
                table.rows().stream().map(dateOf).flatMap(Optional::stream).toList();
        return dates.stream().map(LocalDate::getDayOfWeek).distinct().count() == 1
                && dates.stream().anyMatch(date -> dates.contains(date.plusWeeks(1)));
    }

    private static boolean holdsDates(DataTable table, int column) {
        return table.mostly(column, DateParser::looksLikeDate)
                || ((DATE_NAME.matcher(table.header().get(column)).matches()
                                || table.header().get(column).matches("(?i)week[ _.]?(end|start|begin).*"))
                        && table.mostly(column, DateParser::looksLikeNumericDate));
    }

    /**
     * Whether a column holds weeks. A column of values such as "weekly deaths" also has a fitting name and small
     * numbers, so it counts only if its cells are marked as weeks.
     */
    private static boolean holdsWeeks(DataTable table, int column, Choices choices) {
        boolean isNamed = WeekNumbering.NAME.matcher(table.header().get(column)).matches();
        if (table.header().get(column).matches(choices.likely()) && choices.dateColumn() == null) {
            return table.mostly(column, WeekNumbering::isMarked);
        }
        return table.mostly(column, WeekNumbering::isMarked)
                || ((isNamed || asksForWeeks(choices)) && table.mostly(column, WeekNumbering::isBare))
                || ((isNamed || (asksForWeeks(choices) && choices.dateColumn() != null))
                        && years(table).length > 0
                        && table.mostly(column, cell -> cell.matches("(?i)(k?w ?)?[0-5]?\\d")));
    }

    /**
     * Whether --weeks applies to this series. It applies only to counts: in another file of the same command, 2020-03
     * stays a month.
     */
    static boolean asksForWeeks(Choices choices) {
        return choices.weeks() != null && choices.counts();
    }

    private static int[] years(DataTable table) {
        return table.columnsWhere(i -> YEAR_NAME.matcher(table.header().get(i)).matches()
                && table.mostly(i, cell -> cell.matches("(19|20)\\d\\d")));
    }

    private static int only(DataTable table, int[] found) {
        if (found.length > 1) {
            throw new InvalidScenarioException(
                    0, "several columns hold dates; choose one with --date-column: " + table.names(found));
        }
        return found[0];
    }
}

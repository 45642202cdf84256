package io.epiloop.table.internal.series;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Simulation;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DateParser;
import io.epiloop.table.internal.LocaleNumberParser;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;

/** The times of a {@link TimeTableFile}: a column of days or dates, or dates across the header. */
final class TimeAxis {
    static final int ACROSS = -1;

    private static final String TIME_NAME = "(?i)t|days?|time|date";
    private static final String DATE_NAME = "(?iu).*(date|datum|data|fecha).*";

    /** The column of times, or {@link #ACROSS}. */
    final int column;

    final boolean hasDates;

    private final ToDoubleBiFunction<String, Integer> parser;
    /** A long table repeats each time for every stratum. */
    private final Map<String, Double> known = new HashMap<>();

    TimeAxis(DataTable table, TimeTableFile.Reading reading) {
        column = reading.time() == null ? find(table) : table.column(reading.time(), "'time'");
        hasDates = column == ACROSS
                || table.mostly(column, DateParser::looksLikeDate)
                || (table.header().get(column).matches(DATE_NAME)
                        && table.mostly(column, DateParser::looksLikeNumericDate));
        List<String> cells = column == ACROSS
                ? table.header()
                : table.rows().stream().map(row -> row.get(column)).distinct().toList();
        LocalDate start = reading.startDate();
        if (!hasDates) {
            LocaleNumberParser numbers = LocaleNumberParser.of(table, cells, false, reading.decimal(), "'decimal'");
            parser = (cell, line) ->
                    LocaleNumberParser.looksLikeNumber(cell) ? Simulation.snap(numbers.read(cell, line)) : Double.NaN;
        } else if (start == null) {
            throw new InvalidScenarioException(0, "its times are dates, which need simulation.start_date");
        } else {
            DateParser dates = DateParser.of(cells, reading.dateOrder(), "'date_order'");
            parser = (cell, line) -> dates.read(cell)
                    .map(date -> (double) ChronoUnit.DAYS.between(start, date))
                    .orElse(Double.NaN);
        }
    }

    private static int find(DataTable table) {
        if (table.header().stream().filter(DateParser::looksLikeDate).count() > 1) {
            return ACROSS;
        }
        int[] found = table.columnsWhere(
                i -> table.header().get(i).matches(TIME_NAME) || table.mostly(i, DateParser::looksLikeDate));
        if (found.length != 1) {
            throw new InvalidScenarioException(
                    0,
                    "name the column of days or dates with 'time': "
                            + table.names(found.length > 1 ? found : table.columnsWhere(i -> true)));
        }
        return found[0];
    }

    /** The time in a cell, with a date counted in days from the start. NaN if the cell holds no time like the others. */
    double day(String cell, int line) {
        return known.computeIfAbsent(cell, key -> parser.applyAsDouble(cell, line));
    }
}

package io.epiloop.scenario;

import io.epiloop.table.internal.series.DatedSeriesReader;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes a time series out of a {@link Table} that is long, with a row for each date, or wide, with a column for each. */
public final class DatedValues {
    /**
     * The user's options for reading a series. Null means that it is inferred from the file. Messages name the command line's options.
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

    private DatedValues() {}

    /** Dates with no value are left out. The notes say what was chosen or skipped. */
    public static NavigableMap<LocalDate, Double> read(Table table, Choices choices, Consumer<String> notes) {
        return read(table, List.of(choices), notes).get(0);
    }

    /** Several series of one table, with one set of notes. */
    public static List<NavigableMap<LocalDate, Double>> read(Table table, List<Choices> each, Consumer<String> notes) {
        return DatedSeriesReader.read(table.content(), each, notes);
    }

    /** The name of the column that a series is read from. It is empty for a wide table. */
    public static String valueName(Table table, Choices choices) {
        return DatedSeriesReader.valueName(table.content(), choices);
    }

    /** The names of the columns that match a regular expression. */
    public static List<String> columns(Table table, String pattern) {
        return DatedSeriesReader.columns(table.content(), pattern);
    }
}

package io.epiloop.table.internal.series;

import io.epiloop.expression.TimeTable;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The time tables that one entry of {@code model.tables} takes from a file.
 *
 * @param tables by the labels of their strata
 * @param hasDates whether the file's times are dates, and not numbers
 * @param times of all rows, in order, also of those that have no value
 * @param repeatsValues whether several strata get the same values, because the file lacks the labels of an index
 */
public record TimeTableFile(
        Map<List<String>, TimeTable> tables,
        boolean hasDates,
        double[] times,
        boolean repeatsValues,
        List<String> notes) {
    /**
     * All that the result depends on besides the file. What is null is found from the file.
     *
     * @param name the table's, without labels
     * @param dimensions those of its indices
     * @param strata the labels of each table that is wanted; one empty list if there are no strata
     */
    public record Reading(
            String name,
            List<String> dimensions,
            List<List<String>> strata,
            boolean isLinear,
            @Nullable String time,
            @Nullable String column,
            @Nullable String decimal,
            @Nullable String sheet,
            @Nullable String dateOrder,
            @Nullable LocalDate startDate) {
        /** The same file, for one column that has no strata. Its table has no labels. */
        public Reading ofOneColumn(String chosen) {
            return new Reading(
                    name, List.of(), List.of(List.of()), isLinear, time, chosen, decimal, sheet, dateOrder, startDate);
        }
    }

    public static TimeTableFile read(byte[] file, Reading reading) {
        return new TimeTableFileReader(file, reading).read();
    }
}

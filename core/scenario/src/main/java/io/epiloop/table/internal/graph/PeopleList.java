package io.epiloop.table.internal.graph;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.internal.network.PeopleFile;
import io.epiloop.scenario.internal.network.Roster;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.FilePacking;
import io.epiloop.table.internal.LocaleNumberParser;
import io.epiloop.table.internal.array.LabelList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a table with a row for each person: their id, and their group or a number such as their age. */
public final class PeopleList {
    /** A group takes the rows that hold its name, or a number from {@code least} up to {@code below}, which are NaN if it has no range. */
    public record Match(String name, double least, double below) {
        boolean takes(String cell) {
            if (Double.isNaN(least)) {
                return name.equalsIgnoreCase(LabelList.spelled(cell));
            }
            double number = LocaleNumberParser.plainNumber(cell);
            return number >= least && number < below;
        }
    }

    /** Without groups, the file needs only its ids. */
    public record Reading(
            String idColumn, String groupColumn, @Nullable String sheet, List<Match> groups) {}

    private PeopleList() {}

    /** Throws an {@link InvalidScenarioException} whose lines are those of this file. */
    public static PeopleFile read(byte[] file, Reading reading, String source) {
        DataTable table = DataTable.readHeadedBy(reading.idColumn(), FilePacking.gunzipped(file), reading.sheet())
                .orElseThrow(() -> new InvalidScenarioException(
                        0, "no column is headed " + reading.idColumn() + "; name that of the people's ids with 'id'"));
        int id = table.column(reading.idColumn(), "id");
        int group = reading.groups().isEmpty() ? id : table.column(reading.groupColumn(), "group");
        Map<String, Row> rows = new TreeMap<>(Roster.ORDER);
        for (Row row : LabelList.entries(table, id)) {
            Row earlier = rows.put(EdgeCollector.withoutDecimals(row.label(id)), row);
            if (row.get(id).isEmpty() || earlier != null) {
                throw new InvalidScenarioException(
                        row.line(),
                        earlier == null
                                ? "this person has no id; fill the cell, or remove the row"
                                : "'" + row.get(id) + "' stands on line " + earlier.line()
                                        + " too; keep one row for each person");
            }
        }
        Limit.POPULATION.enforce(0, rows.size());
        byte[] groups = new byte[rows.size()];
        Map<String, Byte> known = new HashMap<>();
        int person = 0;
        for (Row row : reading.groups().isEmpty() ? List.<Row>of() : rows.values()) {
            groups[person++] = known.computeIfAbsent(row.label(group), cell -> groupOf(cell, row, reading.groups()));
        }
        table.noteUnused(column -> column == id || column == group);
        return new PeopleFile(source, List.copyOf(rows.keySet()), groups, table.notes());
    }

    private static byte groupOf(String cell, Row row, List<Match> groups) {
        int[] found = IntStream.range(0, groups.size())
                .filter(i -> groups.get(i).takes(cell))
                .toArray();
        if (found.length != 1) {
            throw new InvalidScenarioException(
                    row.line(),
                    found.length == 0
                            ? "no group takes '" + cell
                                    + "'; name a group so, or give one a 'range' that holds this number"
                            : "the groups " + groups.get(found[0]).name() + " and "
                                    + groups.get(found[1]).name() + " both take '" + cell
                                    + "'; make their ranges end where the next begins");
        }
        return (byte) found[0];
    }
}

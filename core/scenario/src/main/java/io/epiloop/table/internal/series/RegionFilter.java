package io.epiloop.table.internal.series;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.DataTable.Row;
import io.epiloop.table.internal.DateParser;
import io.epiloop.table.internal.ErrorValues;
import io.epiloop.table.internal.LocaleNumberParser;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Chooses the rows of a table by the texts in them, as --region does. */
final class RegionFilter {
    private RegionFilter() {}

    /** A region is a cell's text, or COLUMN=TEXT. A row must have every one that is given. */
    static List<Row> chosen(DataTable table, List<String> regions) {
        List<Row> rows = table.rows();
        for (String region : regions) {
            int split = region.indexOf('=');
            String wanted = plain(region.substring(split + 1));
            int[] columns = split > 0
                    ? new int[] {table.column(region.substring(0, split), "--region")}
                    : table.columnsWhere(i -> true);
            List<Row> among = rows;
            Map<List<Row>, Integer> matches = new LinkedHashMap<>();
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
                                ? SpellingHints.unknown("region", region, labels(among)) + " (--region)"
                                : "'" + region + "' stands in several columns; write --region COLUMN=" + region
                                        + " with one of: "
                                        + table.names(matches.values().stream()
                                                .mapToInt(i -> i)
                                                .toArray()));
            }
            int column = matches.values().iterator().next();
            table.without("rows whose region is an error value", among, row -> ErrorValues.isError(row.get(column)));
            rows = matches.keySet().iterator().next();
        }
        return rows;
    }

    /** The option that chooses the rows with a text in a column, as a shell takes it. */
    static String option(DataTable table, int column, String text) {
        String name = table.header().get(column);
        boolean isUsable = !name.isEmpty()
                && !name.contains("=")
                && table.columnsWhere(i -> table.header().get(i).equals(name)).length == 1;
        return "--region '"
                + ((isUsable ? name : Integer.toString(table.position(column))) + "=" + text).replace("'", "'\\''")
                + "'";
    }

    static Set<String> labels(List<Row> rows) {
        return rows.stream()
                .flatMap(row -> row.cells().stream())
                .distinct()
                .filter(cell ->
                        !cell.isEmpty() && !LocaleNumberParser.looksLikeNumber(cell) && !DateParser.looksLikeDate(cell))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static String plain(String label) {
        return label.replace('_', ' ').strip().toLowerCase(Locale.ROOT);
    }
}

package io.epiloop.table.internal.series;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** Finds rows that stand twice in a table, as after two downloads were joined, before they are added up. */
final class RepeatedRows {
    private RepeatedRows() {}

    /**
     * Refuses copies of a row. Equal rows get only a note where they are to be expected: in a list with a row for each
     * death, or where other rows with the same date and labels differ, and so are parts that no column names.
     *
     * @param groups the cells that share their date and labels
     */
    static void check(DataTable table, Collection<List<DatedCell>> groups) {
        int firstColumn = table.numbersRows(0) ? 1 : 0;
        List<List<DatedCell>> copies = new ArrayList<>();
        int differing = 0;
        for (List<DatedCell> group : groups) {
            Map<List<String>, List<DatedCell>> alike = SeriesParts.groups(
                    group,
                    cell -> cell.row()
                            .cells()
                            .subList(firstColumn, cell.row().cells().size()));
            differing += alike.size() > 1 ? 1 : 0;
            alike.values().stream()
                    .filter(same -> same.size() > 1 && Math.abs(same.get(0).value()) > 0)
                    .forEach(copies::add);
        }
        if (copies.isEmpty()) {
            return;
        }
        int original = copies.get(0).get(0).row().line();
        int copy = copies.get(0).get(1).row().line();
        boolean isLineList = groups.stream().flatMap(List::stream).noneMatch(cell -> cell.value() > 1);
        if (!isLineList && 10 * differing < copies.size()) {
            throw new InvalidScenarioException(
                    copy,
                    "this row repeats line " + original
                            + "; remove the repeated rows, or add every row with --keep-totals");
        }
        table.note("equal rows are each counted, such as lines " + original + " and " + copy);
    }
}

package io.epiloop.scenario;

import io.epiloop.table.internal.DataTable;
import org.jspecify.annotations.Nullable;

/**
 * A table of data as it is published or as a spreadsheet saves it, from which {@link DatedValues} takes a series. A file that
 * cannot be read throws an {@link InvalidScenarioException}.
 */
public final class Table {
    private final DataTable content;

    private Table(DataTable content) {
        this.content = content;
    }

    public static Table read(byte[] file) {
        return new Table(DataTable.read(file));
    }

    /**
     * Reads text or an xlsx workbook.
     *
     * @param sheet by name or by position from 1; null if the workbook has just one table
     * @param sheetOption how the user names a sheet, for messages
     */
    public static Table read(byte[] file, @Nullable String sheet, String sheetOption) {
        return new Table(DataTable.read(file, sheet, sheetOption));
    }

    DataTable content() {
        return content;
    }
}

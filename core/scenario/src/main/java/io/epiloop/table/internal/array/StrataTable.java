package io.epiloop.table.internal.array;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.table.internal.DataTable;
import io.epiloop.table.internal.FilePacking;
import io.epiloop.table.internal.MatrixMarket;
import io.epiloop.table.internal.SparseArray;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values that a file gives a parameter with indices, whether it is a column, a matrix or a long table.
 *
 * @param cells in the order of the labels, with the last index changing fastest
 */
public record StrataTable(SparseArray cells, List<String> notes) {
    /** What the scenario says about the file; null where it is silent. */
    public record Reading(
            List<StrataIndex> indices,
            @Nullable String column,
            @Nullable String decimal,
            @Nullable String sheet) {}

    /** Every cell, the zeros included. */
    public double[] values() {
        return cells.dense();
    }

    public static StrataTable read(byte[] file, Reading reading) {
        byte[] bytes = FilePacking.gunzipped(file);
        if (MatrixMarket.recognises(bytes)) {
            return new StrataTable(cells(new MatrixMarket(bytes), reading), List.of());
        }
        DataTable written = DataTable.read(bytes, reading.sheet(), "'sheet'");
        List<StrataIndex> indices = reading.indices();
        if (indices.size() == 1) {
            DataTable table = reading.column() == null ? written : written.withColumn(reading.column());
            return new StrataTable(
                    SparseArray.of(GridReader.column(table, indices.get(0), reading.column(), reading.decimal())),
                    table.notes());
        }
        DataTable split = indices.get(1).size() > 1 ? written.splitAtSpaces() : written;
        DataTable table = reading.column() == null ? split : split.withColumn(reading.column());
        LongTable asLong = new LongTable(table, indices, reading.column());
        boolean fitsMatrix = table.rows().size() >= indices.get(0).size()
                && table.rows().size() <= indices.get(0).size() + 2
                && table.header().size() >= indices.get(1).size();
        boolean isLong = indices.size() > 2
                || reading.column() != null
                || asLong.isEvident()
                || (asLong.hasLabelColumns() && !fitsMatrix && table.header().size() > 2);
        if (!isLong) {
            LabelColumns.refuseCodes(table, indices);
        }
        SparseArray values = isLong
                ? asLong.values(reading.decimal())
                : SparseArray.of(GridReader.matrix(table, indices.get(0), indices.get(1), reading.decimal()));
        return new StrataTable(values, table.notes());
    }

    private static SparseArray cells(MatrixMarket matrix, Reading reading) {
        List<StrataIndex> indices = reading.indices();
        if (reading.column() != null || reading.decimal() != null || reading.sheet() != null) {
            throw new InvalidScenarioException(
                    0, "'column', 'decimal' and 'sheet' have no effect on a Matrix Market file");
        }
        if (indices.size() > 2) {
            throw new InvalidScenarioException(0, "a matrix has two indices; give more as a long table");
        }
        int height = indices.get(0).size();
        int width = indices.size() == 2 ? indices.get(1).size() : 1;
        boolean isOneRow = indices.size() == 1 && matrix.rows() == 1 && matrix.columns() == height;
        if (!isOneRow && (matrix.rows() != height || matrix.columns() != width)) {
            throw new InvalidScenarioException(
                    0,
                    "it has " + matrix.rows() + " rows of " + matrix.columns() + " numbers, and the strata need "
                            + height + " of " + width);
        }
        return matrix.cells();
    }
}

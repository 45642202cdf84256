package io.epiloop.engine.internal.loop;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The rows that an ensemble records: one value for each of the variant's columns, each replicate and each reported day. */
public final class RowBuffer {
    private final int count;
    private final double[] days;
    /** The slot that each column copies. For a column that is a formula, the complement of its place in {@link #formulas}. */
    private final int[] origins;

    private final Evaluator formulas;
    private final double[] ofColumns;
    private final RowStore store;

    RowBuffer(Variant variant, int count) {
        List<Expr> columns = variant.columns();
        List<Expr> worked = new ArrayList<>();
        this.count = count;
        this.days = variant.simulation().reportDays();
        this.origins = new int[columns.size()];
        for (int column = 0; column < origins.length; column++) {
            if (columns.get(column) instanceof Expr.Slot slot) {
                origins[column] = slot.index();
            } else {
                origins[column] = ~worked.size();
                worked.add(columns.get(column));
            }
        }
        this.formulas = new Evaluator(worked);
        this.ofColumns = new double[origins.length];
        this.store = RowStore.of(origins.length, count, days.length);
    }

    public void record(int position, int row, double[] slots) {
        if (formulas.size() > 0) {
            formulas.run(slots);
        }
        for (int column = 0; column < origins.length; column++) {
            int origin = origins[column];
            ofColumns[column] = origin >= 0 ? slots[origin] : formulas.get(~origin);
        }
        store.setRow(position, row, ofColumns);
    }

    public double day(int row) {
        return days[row];
    }

    /** The slot that each column copies, or a negative number for a column that is a formula. */
    public int[] origins() {
        return origins.clone();
    }

    /** Writes several rows. A column's value in the i-th is {@code source[offsets[column] + cells.places()[i]]}. */
    public void record(RowCells cells, int count, double[] source, int[] offsets) {
        store.setRows(cells, count, source, offsets);
    }

    /** Gives each position its ancestor's rows before a day, from a column of a buffer that may be this one. */
    void copyPast(RowBuffer other, int otherColumn, int column, int[] ancestors, double day) {
        int rows = rowsBefore(day);
        double[] past = new double[count * rows];
        for (int position = 0; position < count; position++) {
            for (int row = 0; row < rows; row++) {
                past[position * rows + row] = other.value(otherColumn, row, ancestors[position]);
            }
        }
        for (int position = 0; position < count; position++) {
            for (int row = 0; row < rows; row++) {
                store.set(column, row, position, past[position * rows + row]);
            }
        }
    }

    /** For a column that never changes, with each position's value. */
    void fillPast(int column, double[] constants, double day) {
        int rows = rowsBefore(day);
        for (int position = 0; position < count; position++) {
            for (int row = 0; row < rows; row++) {
                store.set(column, row, position, constants[position]);
            }
        }
    }

    private int rowsBefore(double day) {
        int found = Arrays.binarySearch(days, day);
        return found >= 0 ? found : -found - 1;
    }

    public int count() {
        return count;
    }

    public double value(int column, int row, int position) {
        return store.get(column, row, position);
    }

    public double[] across(int column, int row, int position, int length) {
        double[] some = new double[length];
        store.across(column, row, position, some);
        return some;
    }

    public void along(int column, int position, double[] into) {
        store.along(column, position, into);
    }
}

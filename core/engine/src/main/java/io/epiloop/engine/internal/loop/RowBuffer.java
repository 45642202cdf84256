package io.epiloop.engine.internal.loop;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.List;

/** The rows that an ensemble records: one value for each of the variant's columns, each replicate and each reported day. */
public final class RowBuffer {
    private final int count;
    private final double[] days;
    /** The slot that each column copies. For a column that is a formula, the complement of its place in {@link #formulas}. */
    private final int[] origins;

    private final Evaluator formulas;
    /** By column, then replicate, then row: a replicate writes in order, and one series stays in cache for its summary. */
    private final double[] values;

    RowBuffer(Variant variant, int count) {
        List<Expr> columns = variant.columns();
        List<Expr> worked = columns.stream()
                .filter(column -> !(column instanceof Expr.Slot))
                .toList();
        this.count = count;
        this.days = variant.simulation().reportDays();
        this.origins = columns.stream()
                .mapToInt(column -> column instanceof Expr.Slot slot ? slot.index() : ~worked.indexOf(column))
                .toArray();
        this.formulas = new Evaluator(worked);
        this.values = new double[Math.multiplyExact(days.length * columns.size(), count)];
    }

    void record(int position, int row, double[] slots) {
        if (formulas.size() > 0) {
            formulas.run(slots);
        }
        int at = position * days.length + row;
        for (int origin : origins) {
            values[at] = origin >= 0 ? slots[origin] : formulas.get(~origin);
            at += count * days.length;
        }
    }

    /** Gives each position its ancestor's rows before a day, from a column of a buffer that may be this one. */
    void copyPast(RowBuffer other, int otherColumn, int column, int[] ancestors, double day) {
        int rows = rowsBefore(day);
        double[] past = new double[count * rows];
        for (int position = 0; position < count; position++) {
            System.arraycopy(other.values, start(otherColumn, ancestors[position]), past, position * rows, rows);
        }
        for (int position = 0; position < count; position++) {
            System.arraycopy(past, position * rows, values, start(column, position), rows);
        }
    }

    /** For a column that never changes, with each position's value. */
    void fillPast(int column, double[] constants, double day) {
        int rows = rowsBefore(day);
        for (int position = 0; position < count; position++) {
            Arrays.fill(values, start(column, position), start(column, position) + rows, constants[position]);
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
        return values[start(column, position) + row];
    }

    public double[] across(int column, int row, int position, int length) {
        double[] some = new double[length];
        for (int i = 0, at = start(column, position) + row; i < length; i++, at += days.length) {
            some[i] = values[at];
        }
        return some;
    }

    private int start(int column, int position) {
        return (column * count + position) * days.length;
    }
}

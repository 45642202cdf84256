package io.epiloop.engine;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Variant;
import java.util.List;

/** What the replicates of a batch recorded: one value for each of the variant's columns on each reported day. */
public final class Trajectories {
    private final int count;
    private final int rows;

    /** The slot that each column copies, or for one that is worked out, the complement of its place in {@link #formulas}. */
    private final int[] origins;

    private final Evaluator formulas;

    /** By column, then replicate, then row: a replicate writes in order, and one series stays in cache for its summary. */
    private final double[] values;

    private long events;
    private long switches;

    Trajectories(Variant variant, int count) {
        List<Expr> columns = variant.columns();
        List<Expr> worked = columns.stream()
                .filter(column -> !(column instanceof Expr.Slot))
                .toList();
        this.count = count;
        this.rows = variant.simulation().reportDays().length;

        this.origins = columns.stream()
                .mapToInt(column -> column instanceof Expr.Slot slot ? slot.index() : ~worked.indexOf(column))
                .toArray();
        this.formulas = new Evaluator(worked);
        this.values = new double[Math.multiplyExact(rows * columns.size(), count)];
    }

    void record(int position, int row, double[] slots) {
        if (formulas.size() > 0) {
            formulas.run(slots);
        }
        int at = position * rows + row;
        for (int origin : origins) {
            values[at] = origin >= 0 ? slots[origin] : formulas.get(~origin);
            at += count * rows;
        }
    }

    void addTotals(long moreEvents, long moreSwitches) {
        events += moreEvents;
        switches += moreSwitches;
    }

    /** How often a lever changed, in all replicates. */
    public long switches() {
        return switches;
    }

    public int count() {
        return count;
    }

    /** The transitions fired in all replicates. */
    public long events() {
        return events;
    }

    /** The position counts from the batch's first replicate. */
    public double value(int column, int row, int position) {
        return values[(column * count + position) * rows + row];
    }

    /** A copy of the values of some neighbouring replicates. */
    public double[] across(int column, int row, int position, int length) {
        double[] some = new double[length];
        for (int i = 0, at = (column * count + position) * rows + row; i < length; i++, at += rows) {
            some[i] = values[at];
        }
        return some;
    }
}

package io.epiloop.engine;

import io.epiloop.expression.Evaluator;
import io.epiloop.scenario.Variant;
import java.util.Arrays;

/** What the replicates of a batch recorded: one value for each of the variant's columns on each reported day. */
public final class Trajectories {
    private final int count;
    private final Evaluator columns;
    /** By column, then row, then replicate. */
    private final double[][] values;

    private long events;
    private long switches;

    Trajectories(Variant variant, int count) {
        this.count = count;
        this.columns = new Evaluator(variant.columns());
        this.values = new double[columns.size()]
                [Math.multiplyExact(variant.simulation().reportDays().length, count)];
    }

    void record(int position, int row, double[] slots) {
        columns.run(slots);
        int at = row * count + position;
        for (int column = 0; column < values.length; column++) {
            values[column][at] = columns.get(column);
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
        return values[column][row * count + position];
    }

    /** A copy of the values of some neighbouring replicates. */
    public double[] across(int column, int row, int position, int length) {
        int from = row * count + position;
        return Arrays.copyOfRange(values[column], from, from + length);
    }
}

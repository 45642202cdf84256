package io.epiloop.expression;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A piecewise constant or piecewise linear function of time, given at increasing days. Before the first day it has the
 * first value, and after the last day the last.
 */
public final class TimeTable {
    private final double[] days;
    private final double[] values;
    private final boolean linear;
    /** Kept, because a table may be long and is hashed for each rate that uses it. */
    private final int hash;

    /** With {@code linear} the points are joined by lines; otherwise each value holds from its day to the next. */
    public TimeTable(double[] days, double[] values, boolean linear) {
        this.days = days.clone();
        this.values = values.clone();
        this.linear = linear;
        this.hash = 31 * Arrays.hashCode(days) + Arrays.hashCode(values);
    }

    public boolean isLinear() {
        return linear;
    }

    public DoubleStream days() {
        return Arrays.stream(days);
    }

    public double at(double day) {
        int i = lastPointUpTo(day);
        if (i < 0) {
            return values[0];
        }
        if (!linear || i == days.length - 1) {
            return values[i];
        }
        return values[i] + (values[i + 1] - values[i]) * ((day - days[i]) / (days[i + 1] - days[i]));
    }

    /** The least (sign −1) or greatest (sign 1) value from one day to another, both included. */
    double extreme(double from, double to, int sign) {
        if (from >= days[days.length - 1] || to <= days[0]) {
            return at(from);
        }
        double best = Math.max(sign * at(from), sign * at(to));
        for (int i = lastPointUpTo(from) + 1; i < days.length && days[i] < to; i++) {
            best = Math.max(best, sign * values[i]);
        }
        return sign * best;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TimeTable table
                && linear == table.linear
                && Arrays.equals(days, table.days)
                && Arrays.equals(values, table.values);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    private int lastPointUpTo(double day) {
        if (day >= days[days.length - 1]) {
            return days.length - 1;
        }
        int found = Arrays.binarySearch(days, day);
        return found >= 0 ? found : -found - 2;
    }
}

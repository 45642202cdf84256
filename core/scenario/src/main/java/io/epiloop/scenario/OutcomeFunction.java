package io.epiloop.scenario;

import java.util.function.IntToDoubleFunction;

/** The ways to reduce a replicate's rows to one number. */
public enum OutcomeFunction {
    AT,
    PEAK,
    PEAK_DAY,
    SUM,
    MEAN,
    /** The sum of seven rows. */
    WEEK;

    /** Reduces the values on the reported days; {@code row} is the one that {@link #AT} picks, or that {@link #WEEK} starts on. */
    public double apply(IntToDoubleFunction values, double[] days, int row) {
        return switch (this) {
            case AT -> values.applyAsDouble(row);
            case PEAK -> values.applyAsDouble(firstPeak(values, days.length));
            case PEAK_DAY -> days[firstPeak(values, days.length)];
            case WEEK -> sum(day -> values.applyAsDouble(row + day), 7);
            case SUM -> sum(values, days.length);
            case MEAN -> sum(values, days.length - 1) / (days.length - 1);
        };
    }

    private static int firstPeak(IntToDoubleFunction values, int rows) {
        int best = 0;
        double peak = Double.NEGATIVE_INFINITY;
        for (int row = 0; row < rows; row++) {
            double value = values.applyAsDouble(row);
            if (value > peak) {
                best = row;
                peak = value;
            }
        }
        return best;
    }

    private static double sum(IntToDoubleFunction values, int rows) {
        double sum = 0;
        for (int row = 0; row < rows; row++) {
            sum += values.applyAsDouble(row);
        }
        return sum;
    }
}

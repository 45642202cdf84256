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
    WEEK,
    /** Each row but the last, times the days until the next. */
    INTEGRAL;

    /** Reduces the values on the reported days; {@code row} is the one that {@link #AT} picks, or that {@link #WEEK} starts on. */
    public double apply(IntToDoubleFunction values, double[] days, int row) {
        return switch (this) {
            case AT -> values.applyAsDouble(row);
            case PEAK -> values.applyAsDouble(firstPeak(values, days.length));
            case PEAK_DAY -> days[firstPeak(values, days.length)];
            case WEEK -> sum(day -> values.applyAsDouble(row + day), 7);
            case SUM -> sum(values, days.length);
            case INTEGRAL -> integral(values, days);
            case MEAN ->
                isEvenlySpaced(days)
                        ? sum(values, days.length - 1) / (days.length - 1)
                        : integral(values, days) / days[days.length - 1];
        };
    }

    /**
     * Only the last interval between rows can be shorter than the others. The tolerance allows for days being rounded
     * to nine decimals.
     */
    private static boolean isEvenlySpaced(double[] days) {
        int last = days.length - 1;
        return days[1] - (days[last] - days[last - 1]) <= 2e-9 + 4 * Math.ulp(days[last]);
    }

    private static double integral(IntToDoubleFunction values, double[] days) {
        double integral = 0;
        for (int row = 0; row < days.length - 1; row++) {
            integral += values.applyAsDouble(row) * (days[row + 1] - days[row]);
        }
        return integral;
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

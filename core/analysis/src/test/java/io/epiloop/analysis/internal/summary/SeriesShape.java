package io.epiloop.analysis.internal.summary;

import java.util.Random;

/** Kinds of trajectory that take different forms when they are stored. */
enum SeriesShape {
    COUNT,
    /** A count that stands still for thousands of days, and then moves again. */
    DORMANT,
    FRACTION,
    LEVER,
    CONTINUOUS,
    /** Whole numbers at the edges of what each form can hold, among values that are not finite. */
    EXTREME,
    HUGE_COUNT;

    private static final double[] EXTREMES = {
        0,
        -0.0,
        1,
        0x1p31,
        -0x1p52,
        0x1p52,
        0x1p52 + 1,
        0x1p53,
        -0x1p53,
        0x1p63,
        1e300,
        Double.MIN_VALUE,
        Double.NaN,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY
    };

    double[] trajectory(int days, Random random) {
        double[] values = new double[days];
        int count = 40;
        for (int day = 0; day < days; day++) {
            count = Math.max(0, Math.min(50, count + (this == DORMANT && day % 2500 > 40 ? 0 : random.nextInt(3) - 1)));
            values[day] = switch (this) {
                case COUNT, DORMANT -> count;
                case FRACTION -> count / 47.0;
                case LEVER -> day / 50 % 2 == 0 ? 0 : 0.7;
                case CONTINUOUS -> random.nextGaussian();
                case EXTREME -> EXTREMES[random.nextInt(day / 16 % 2 == 0 ? 6 : EXTREMES.length)];
                case HUGE_COUNT -> (double) (random.nextLong() >> (11 + day % 53));
            };
        }
        return values;
    }
}

package io.epiloop.engine.internal.compartment.binomial;

/**
 * The chance 1 − exp(−x) of leaving under a cumulative hazard x. It is made of additions and products, so that every
 * machine and the vector path get the same bits, and its relative error is below 1e-15 however small x is.
 *
 * <p>With x = k · log 2 − r and |r| ≤ 0.35, the chance is (1 − 2⁻ᵏ) − 2⁻ᵏ (exp(r) − 1). Most hazards of infection are
 * small, and take a short series in x itself.
 */
final class LeavingChance {
    /** Below this, the last {@link #SHORT_SERIES} terms of the series suffice. */
    static final double SMALL = 0x1p-6;

    static final int SHORT_SERIES = 7;

    /** From here on, the chance rounds to 1. */
    static final double CERTAIN = 40;

    /** A sum with this is rounded to a whole number, which then stands in its lowest bits. */
    static final double ROUNDER = 0x1.8p52;

    static final double LOG2_E = 1.4426950408889634;
    static final double LN2 = 0.6931471805599453;

    /** 1/13!, 1/12!, …, 1/1!. */
    static final double[] SERIES = new double[13];

    static {
        double factorial = 1;
        for (int k = 1; k <= SERIES.length; k++) {
            factorial *= k;
            SERIES[SERIES.length - k] = 1 / factorial;
        }
    }

    private LeavingChance() {}

    /** NaN if x is negative or not finite. */
    static double of(double x) {
        if (!(x >= 0 && x < Double.POSITIVE_INFINITY)) {
            return Double.NaN;
        }
        if (x < SMALL) {
            return -series(-x, SERIES.length - SHORT_SERIES);
        }
        double bounded = x > CERTAIN ? CERTAIN : x;
        double rounded = bounded * LOG2_E + ROUNDER;
        double r = (rounded - ROUNDER) * LN2 - bounded;
        double scale =
                Double.longBitsToDouble(Double.doubleToRawLongBits(1) - (Double.doubleToRawLongBits(rounded) << 52));
        return (1 - scale) - scale * series(r, 0);
    }

    /** exp(r) − 1. */
    private static double series(double r, int firstTerm) {
        double sum = 0;
        for (int i = firstTerm; i < SERIES.length; i++) {
            sum = (sum + SERIES[i]) * r;
        }
        return sum;
    }
}

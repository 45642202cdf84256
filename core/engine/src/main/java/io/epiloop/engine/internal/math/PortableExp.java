package io.epiloop.engine.internal.math;

import io.epiloop.engine.random.PortableLog;

/**
 * The exponential of a number that is not above 0, such as a particle's log-weight. Like {@link PortableLog}, it gives the same bits on
 * every machine. The relative error is below 2e-13, and a result below exp(−700) is 0.
 *
 * <p>With k the whole number nearest 512x / log 2 and r = x − k · log 2 / 512: exp x = 2^(k/512) (1 + r + r²/2 + r³/6).
 */
public final class PortableExp {
    private static final double LOWEST = -700;

    /** Adding this rounds a double to a whole number, and leaves that number in its last bits. */
    private static final double ROUNDER = 0x1.8p52;

    private static final int BITS = 9;
    private static final int PARTS = 1 << BITS;

    /** The bits of 2^(j/512), less what j adds to them when k is shifted into the exponent. */
    private static final long[] POWERS = new long[PARTS];

    static {
        for (int j = 0; j < PARTS; j++) {
            POWERS[j] = Double.doubleToRawLongBits(StrictMath.pow(2, (double) j / PARTS)) - ((long) j << (52 - BITS));
        }
    }

    private PortableExp() {}

    public static double exp(double x) {
        double shifted = x * (PARTS / PortableLog.LN2) + ROUNDER;
        double r = x - (shifted - ROUNDER) * (PortableLog.LN2 / PARTS);
        long k = Double.doubleToRawLongBits(shifted);
        double scale = Double.longBitsToDouble(POWERS[(int) k & (POWERS.length - 1)] + (k << (52 - BITS)));
        return x > LOWEST ? scale * ((1 + r) + r * r * (r * (1.0 / 6) + 0.5)) : 0;
    }
}

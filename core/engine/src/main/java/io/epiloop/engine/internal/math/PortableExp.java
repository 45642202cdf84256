package io.epiloop.engine.internal.math;

import io.epiloop.engine.random.PortableLog;
import io.epiloop.engine.random.Xoshiro;

/**
 * The exponential of a number that is not above 0, such as a particle's log-weight. Like {@link PortableLog}, it gives the same bits on
 * every machine. The relative error is below 1e-13, and a result below exp(−700) is 0.
 *
 * <p>With k the whole number nearest x / log 2 and r = x − k · log 2: exp x = 2^k (1 + r + r²/2! + …).
 */
public final class PortableExp {
    private static final double LOWEST = -700;

    /** Adding this rounds a double to a whole number, and leaves that number in its last bits. */
    private static final double ROUNDER = 0x1.8p52;

    private PortableExp() {}

    public static double exp(double x) {
        double shifted = x * (1 / PortableLog.LN2) + ROUNDER;
        double r = x - (shifted - ROUNDER) * PortableLog.LN2;
        double r2 = r * r;
        double even =
                ((((r2 * (1.0 / 3628800) + 1.0 / 40320) * r2 + 1.0 / 720) * r2 + 1.0 / 24) * r2 + 1.0 / 2) * r2 + 1;
        double odd =
                ((((r2 * (1.0 / 39916800) + 1.0 / 362880) * r2 + 1.0 / 5040) * r2 + 1.0 / 120) * r2 + 1.0 / 6) * r2 + 1;
        double scale = Double.longBitsToDouble((Double.doubleToRawLongBits(shifted) << 52) + Xoshiro.ONE_BITS);
        return x > LOWEST ? scale * (even + r * odd) : 0;
    }
}

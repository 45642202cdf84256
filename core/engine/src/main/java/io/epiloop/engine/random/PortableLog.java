package io.epiloop.engine.random;

/**
 * A natural logarithm made of additions, products and one division, so that every machine and the vector path get
 * the same bits. {@link Math#log} does not promise that. Valid for positive normal doubles; the relative error is
 * below 2e-15.
 *
 * <p>With x = 2^e · m, m in [√½, √2) and s = (m − 1)/(m + 1): log x = e · log 2 + 2s (1 + s²/3 + s⁴/5 + …).
 */
public final class PortableLog {
    /** Added to a double's bits, this carries into the exponent exactly when the mantissa is √2 or more. */
    public static final long CARRY_AT_SQRT2 = 0x3ff0000000000000L - 0x3fe6a09e667f3bcdL;

    public static final double LN2 = 0.6931471805599453;

    private PortableLog() {}

    public static double log(double x) {
        long bits = Double.doubleToRawLongBits(x);
        long exponent = ((bits + CARRY_AT_SQRT2) >>> 52) - 1023;
        double m = Double.longBitsToDouble(bits - (exponent << 52));
        double s = (m - 1) / (m + 1);
        double z = s * s;
        double tail = (((z * (2.0 / 17) + 2.0 / 15) * z + 2.0 / 13) * z + 2.0 / 11) * z + 2.0 / 9;
        double series = (((tail * z + 2.0 / 7) * z + 2.0 / 5) * z + 2.0 / 3) * z + 2;
        return (double) exponent * LN2 + s * series;
    }
}

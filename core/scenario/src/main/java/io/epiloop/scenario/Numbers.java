package io.epiloop.scenario;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;

/** Writes numbers the same way on every JDK, which {@link Double#toString} does not. */
public final class Numbers {
    private Numbers() {}

    /** The shortest text that reads back as the same value. R and pandas read NaN, Inf and -Inf too. */
    public static String text(double value) {
        if (value == Math.rint(value) && Math.abs(value) <= 0x1p53) {
            return Long.toString((long) value);
        }
        if (Double.isInfinite(value)) {
            return value > 0 ? "Inf" : "-Inf";
        }
        String shortest = NumberOutput.toString(value, true);
        double size = Math.abs(value);
        if (size >= 1e-6 && size < 0x1p53 && shortest.indexOf('E') >= 0) {
            return new BigDecimal(shortest).stripTrailingZeros().toPlainString();
        }
        return shortest.replace(".0E", "E").replace('E', 'e');
    }

    /** The value rounded to some significant digits. */
    public static double rounded(double value, int digits) {
        return Double.isFinite(value)
                ? new BigDecimal(value).round(new MathContext(digits)).doubleValue()
                : value;
    }
}

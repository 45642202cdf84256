package io.epiloop.analysis.internal.chart;

import io.epiloop.analysis.Exhibit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rounds a table's estimates to the digits that their 95% intervals support. The last digit that stays is the first of the interval's
 * half-width, or the second where that starts below 2.5: so 92.71 (92.12 to 93.3) becomes 92.7 (92.1 to 93.3). An exact value has an
 * interval of no width, and stays as it is.
 */
public final class IntervalRounding {
    private static final String NUMBER = "-?\\d+(?:\\.\\d+)?(?:e-?\\d+)?";
    private static final Pattern ESTIMATE = Pattern.compile(NUMBER);
    private static final Pattern INTERVAL = Pattern.compile("(" + NUMBER + ") to (" + NUMBER + ")");
    private static final BigDecimal FIVE = BigDecimal.valueOf(5);

    /** A table's cells have no more significant digits than this, so a zero after them would be made up. */
    private static final int MOST_DIGITS = 7;

    private static final int MOST_DECIMALS = 9;

    private IntervalRounding() {}

    public static Exhibit of(Exhibit table) {
        return new Exhibit(
                table.title(),
                table.note(),
                table.headings(),
                table.rows().stream().map(row -> row(table.headings(), row)).toList(),
                table.sketch());
    }

    /** An interval's estimate stands in the column before it, and any range of the replicates in the column after it. */
    static List<String> row(List<String> headings, List<String> row) {
        List<String> cells = new ArrayList<>(row);
        for (int column = 1; column < row.size(); column++) {
            Matcher interval = INTERVAL.matcher(row.get(column));
            if (!headings.get(column).startsWith("95% interval") || !interval.matches()) {
                continue;
            }
            BigDecimal low = new BigDecimal(interval.group(1));
            BigDecimal high = new BigDecimal(interval.group(2));
            if (high.compareTo(low) <= 0) {
                continue;
            }
            int decimals = Math.min(
                    -exponent(high.subtract(low).divide(FIVE, MathContext.DECIMAL64)),
                    Math.max(0, MOST_DIGITS - 1 - exponent(high.abs().max(low.abs()))));
            cells.set(column, text(rounded(low, decimals)) + " to " + text(rounded(high, decimals)));
            if (ESTIMATE.matcher(row.get(column - 1)).matches()) {
                cells.set(column - 1, text(rounded(new BigDecimal(row.get(column - 1)), decimals)));
            }
            if (column + 1 < row.size() && headings.get(column + 1).equals("5-95% range")) {
                cells.set(
                        column + 1,
                        ESTIMATE.matcher(row.get(column + 1))
                                .replaceAll(end -> quantile(new BigDecimal(end.group()), decimals)));
            }
        }
        return cells;
    }

    private static int exponent(BigDecimal value) {
        return value.precision() - value.scale() - 1;
    }

    /** No value becomes 0, because whether an interval holds 0 is what a reader looks for. */
    private static BigDecimal rounded(BigDecimal value, int decimals) {
        if (value.signum() == 0) {
            return BigDecimal.ZERO;
        }
        BigDecimal rounded = value.setScale(decimals, RoundingMode.HALF_UP);
        return rounded.signum() == 0 ? value.round(new MathContext(1)) : rounded;
    }

    /** A quantile of a skewed outcome may be far smaller than the mean's error, so it keeps two digits. */
    private static String quantile(BigDecimal value, int decimals) {
        return text(rounded(value, Math.max(decimals, 1 - exponent(value))).stripTrailingZeros());
    }

    private static String text(BigDecimal value) {
        return Math.abs(value.scale()) <= MOST_DECIMALS
                ? value.toPlainString()
                : value.toString().replace("E+", "e").replace('E', 'e');
    }
}

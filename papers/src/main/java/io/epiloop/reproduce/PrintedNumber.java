package io.epiloop.reproduce;

import io.epiloop.analysis.OutcomeTable;
import java.util.Locale;

/** A number as a paper prints it. Its last digit says how closely it can be matched. */
record PrintedNumber(String text) {
    double value() {
        return Double.parseDouble(text);
    }

    /** Whether the computed value rounds to the printed one, or lies within the tolerance of it. */
    boolean isMetBy(double computed, double tolerance) {
        return Math.abs(computed - value()) <= Math.max(tolerance, 0.5 * Math.pow(10, -decimals()));
    }

    /** Formats a value with the decimals of the printed number, plus {@code more}. */
    String show(double computed, int more) {
        return String.format(Locale.ROOT, "%." + (decimals() + more) + "f", computed);
    }

    /** A mean with the half-width of its 95% interval. */
    String show(OutcomeTable.Row row, int more) {
        return show(row.mean(), more)
                + (Double.isNaN(row.meanHigh()) ? "" : " ± " + show(row.meanHigh() - row.mean(), more));
    }

    private int decimals() {
        return text.contains(".") ? text.length() - text.indexOf('.') - 1 : 0;
    }
}

package io.epiloop.table.internal;

import java.util.regex.Pattern;

/**
 * Helps to recognise a row or column of totals. Its label is known in only a few languages, so the readers also compare
 * its value with the sum of the others. A row of data may equal that sum by chance, so each reader asks for a second
 * sign: the row is one too many, has no date, or equals the sum on many dates.
 */
public final class Totals {
    private static final String WORDS =
            "(grand |sub-?)?(totals?|totale|totaal|sum|summe|gesamt|insgesamt|gesamtergebnis|all)";
    private static final Pattern WORD = Pattern.compile("(?iu)" + WORDS + "( ages| regions)?:?");
    private static final Pattern START = Pattern.compile("(?iu)" + WORDS + "\\b.*");

    private Totals() {}

    public static boolean isTotalLabel(String label) {
        return WORD.matcher(label).matches();
    }

    /** True for "Total deaths", but also for "All Saints", so it is only a hint. */
    public static boolean startsWithTotalLabel(String label) {
        return START.matcher(label).matches();
    }

    /** Whether a total equals a sum, apart from floating-point error. */
    public static boolean equalsExactly(double total, double sum) {
        return Math.abs(total - sum) <= 1e-9 * Math.abs(total);
    }

    /**
     * Whether a total equals a sum, apart from the rounding of printed numbers: within a thousandth, or up to 2% for
     * parts with few decimals.
     */
    public static boolean equalsAfterRounding(double total, double sum) {
        boolean isWhole = total == Math.rint(total) && sum == Math.rint(sum);
        double gap = Math.abs(total - sum);
        return gap <= 1e-3 * Math.abs(total) || (!isWhole && gap <= Math.min(0.2, 0.02 * Math.abs(total)));
    }
}

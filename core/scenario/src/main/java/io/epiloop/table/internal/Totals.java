package io.epiloop.table.internal;

import java.util.regex.Pattern;

/**
 * Tells a total from data. Words can do so in a few languages only, so the readers go by value. A genuine row may equal a sum
 * by chance, so each also asks for a second sign: the row is one too many, has no date, or adds up many times over.
 */
public final class Totals {
    private static final String WORDS =
            "(grand |sub-?)?(totals?|totale|totaal|sum|summe|gesamt|insgesamt|gesamtergebnis|all)";
    private static final Pattern WORD = Pattern.compile("(?iu)" + WORDS + "( ages| regions)?:?");
    private static final Pattern START = Pattern.compile("(?iu)" + WORDS + "\\b.*");

    private Totals() {}

    public static boolean isWord(String label) {
        return WORD.matcher(label).matches();
    }

    /** As "Total deaths" does, but also "All Saints". */
    public static boolean startsWithWord(String label) {
        return START.matcher(label).matches();
    }

    /** But for the rounding of doubles. */
    public static boolean isExact(double total, double sum) {
        return Math.abs(total - sum) <= 1e-9 * Math.abs(total);
    }

    /** But for the rounding of printed numbers: a thousandth, or up to 2% for parts with few decimals. */
    public static boolean isRounded(double total, double sum) {
        boolean isWhole = total == Math.rint(total) && sum == Math.rint(sum);
        double gap = Math.abs(total - sum);
        return gap <= 1e-3 * Math.abs(total) || (!isWhole && gap <= Math.min(0.2, 0.02 * Math.abs(total)));
    }
}

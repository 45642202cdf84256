package io.epiloop.table.internal.array;

import java.text.Normalizer;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Other ways in which the same label gets written. */
final class LabelSpellings {
    private static final Map<String, String> DIGRAPHS =
            Map.of("ä", "ae", "ö", "oe", "ü", "ue", "ß", "ss", "æ", "ae", "ø", "oe", "å", "aa", "œ", "oe");
    private static final Pattern ISO_DATE = Pattern.compile("\\d\\d(\\d\\d)-(\\d\\d)-(\\d\\d)");
    private static final Pattern NUMBER_AND_MONTH = Pattern.compile("(\\d\\d?)?[-. /]*(\\p{L}{3,})[-. /]*(\\d\\d?)?");
    private static final Map<String, Integer> MONTHS = months();

    private LabelSpellings() {}

    /** The label as it is typed without special letters, such as muenchen for München. */
    static String transliterated(String label) {
        String text = Normalizer.normalize(label.toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
        for (Map.Entry<String, String> digraph : DIGRAPHS.entrySet()) {
            text = text.replace(digraph.getKey(), digraph.getValue());
        }
        return text;
    }

    /**
     * The range that a spreadsheet took for a date, such as 5-9 for "09-May" and 10-14 for "Oct-14". Any other label
     * comes back as it is.
     */
    static String undated(String label) {
        Matcher date = ISO_DATE.matcher(label);
        if (date.matches()) {
            int month = Integer.parseInt(date.group(2));
            int day = Integer.parseInt(date.group(3));
            // Where the day comes first, 10-14 is no day and month, and becomes the first of October 2014.
            return range(month, day == 1 && month >= 10 ? Integer.parseInt(date.group(1)) : day);
        }
        Matcher named = NUMBER_AND_MONTH.matcher(label);
        if (!named.matches() || (named.group(1) == null) == (named.group(3) == null)) {
            return label;
        }
        Integer month = MONTHS.get(named.group(2).toLowerCase(Locale.ROOT));
        return month == null ? label : range(month, Integer.parseInt(named.group(named.group(1) == null ? 3 : 1)));
    }

    private static String range(int one, int other) {
        return Math.min(one, other) + "-" + Math.max(one, other);
    }

    private static Map<String, Integer> months() {
        Map<String, Integer> months = new HashMap<>();
        for (String language : List.of("en", "de", "fr", "es", "it", "pt", "nl")) {
            for (Month month : Month.values()) {
                String name = month.getDisplayName(TextStyle.FULL, Locale.forLanguageTag(language))
                        .toLowerCase(Locale.ROOT);
                for (int length = 3; length <= name.length(); length++) {
                    months.putIfAbsent(name.substring(0, length), month.getValue());
                }
            }
        }
        return Map.copyOf(months);
    }
}

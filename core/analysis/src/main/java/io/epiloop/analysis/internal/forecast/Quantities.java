package io.epiloop.analysis.internal.forecast;

import java.util.Locale;

/** Writes counts and durations for people, such as "1,200 events" and "3 min". */
public final class Quantities {
    private Quantities() {}

    public static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    public static String duration(double seconds) {
        if (seconds < 100) {
            return Math.max(1, Math.round(seconds)) + " s";
        }
        if (seconds < 6000) {
            return Math.round(seconds / 60) + " min";
        }
        return seconds < 200_000
                ? count(Math.round(seconds / 3600), "hour")
                : count(Math.round(seconds / 86_400), "day");
    }
}

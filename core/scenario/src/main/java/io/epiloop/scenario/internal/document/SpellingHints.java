package io.epiloop.scenario.internal.document;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Words the message for a name that is not among the known ones. */
public final class SpellingHints {
    private static final int MOST_LISTED = 12;
    private static final int MOST_COMPARED = 10_000;

    private SpellingHints() {}

    /** For example: unknown name 'gama'; did you mean 'gamma'? */
    public static String unknown(String what, String given, Collection<String> known) {
        String message = "unknown " + what + " '" + given + "'";
        Optional<String> nearest = known.stream()
                .filter(name -> known.size() <= MOST_COMPARED || sharesAnEnd(name, given))
                .filter(name -> Math.abs(name.length() - given.length()) <= 3)
                .filter(name -> distance(name, given) <= Math.min(3, (given.length() + 1) / 3))
                .min(Comparator.comparingInt((String name) -> distance(name, given))
                        .thenComparing(name -> name));
        if (nearest.isPresent()) {
            return message + "; did you mean '" + nearest.get() + "'?";
        }
        return known.isEmpty() || known.size() > MOST_LISTED
                ? message
                : message + "; choose from " + String.join(", ", known);
    }

    /** Whether two names agree before their first dot or from it on, as they do after one slip. */
    private static boolean sharesAnEnd(String name, String given) {
        int dot = given.indexOf('.');
        return dot < 0
                ? name.indexOf('.') < 0
                : name.regionMatches(0, given, 0, dot + 1)
                        || name.regionMatches(name.indexOf('.'), given, dot, given.length() - dot);
    }

    private static int distance(String one, String other) {
        return new DamerauLevenshteinDistance().apply(one.toLowerCase(Locale.ROOT), other.toLowerCase(Locale.ROOT));
    }
}

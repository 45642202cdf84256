package io.epiloop.scenario.internal.document;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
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
        Optional<String> fuller = what.equals("name") ? withMoreIndices(given, known) : Optional.empty();
        if (fuller.isPresent()) {
            return message + "; did you leave out an index? Give them all, as in '" + fuller.get()
                    + "', or add the strata up with total(index, ...)";
        }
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

    /** For N.child, a name such as N.child.north, unless N also has names with as few indices. */
    private static Optional<String> withMoreIndices(String given, Collection<String> known) {
        String stem = given.split("\\.", -1)[0] + ".";
        long indices = indicesOf(given);
        List<String> family =
                known.stream().filter(name -> name.startsWith(stem)).toList();
        if (family.stream().anyMatch(name -> indicesOf(name) <= indices)) {
            return Optional.empty();
        }
        return family.stream()
                .filter(name -> name.startsWith(given + "."))
                .findFirst()
                .or(() -> family.stream().findFirst());
    }

    private static long indicesOf(String name) {
        return name.chars().filter(letter -> letter == '.').count();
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

package io.epiloop.table.internal.array;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Compares labels by the stems of their words, so that adult resembles "Adults". That is too weak a sign to match them
 * by, but it can show that a file has another order.
 */
final class LabelResemblance {
    private static final Set<String> NEGATIONS = Set.of("not", "no", "non", "un", "never", "without", "nicht");
    private static final Map<String, String> SYNONYMS = Map.of(
            "kids?", "child",
            "elder(s|ly)?|seniors?", "old",
            "m[ae]n|boys?", "male",
            "wom[ae]n|girls?", "female");
    private static final int SHORTEST_WORD = 3;
    private static final int SHORTEST_STEM = 4;

    private record Words(List<String> words, boolean isNegated) {
        static Words of(String label) {
            List<String> all = Arrays.asList(LabelMatcher.plain(LabelSpellings.transliterated(label))
                    .replaceAll("\\b(years?|yrs?) old\\b", "")
                    .replaceAll("\\b(un(?!der|ter|i[tvo])|non)(?=\\p{L}{4})", "not ")
                    .split(" "));
            return new Words(
                    all.stream()
                            .filter(word -> word.length() >= SHORTEST_WORD
                                    && Character.isLetter(word.charAt(0))
                                    && !NEGATIONS.contains(word))
                            .map(LabelResemblance::usualWord)
                            .toList(),
                    all.stream().anyMatch(NEGATIONS::contains));
        }

        /** How many words they share. A label does not resemble its own negation. */
        int sharedWith(Words other) {
            int shared = 0;
            for (String word : words) {
                for (String theirs : other.words) {
                    shared += isNegated == other.isNegated && haveOneStem(word, theirs) ? 1 : 0;
                }
            }
            return shared;
        }
    }

    private LabelResemblance() {}

    /** Whether a label and one of the file's in another place resemble each other more than their own partners. */
    static boolean contradictsOrder(List<String> labels, List<String> given) {
        List<Words> own = labels.stream().map(Words::of).toList();
        List<Words> theirs = given.stream().map(Words::of).toList();
        int[] inPlace = IntStream.range(0, own.size())
                .map(i -> own.get(i).sharedWith(theirs.get(i)))
                .toArray();
        return IntStream.range(0, own.size())
                .anyMatch(i -> IntStream.range(0, own.size())
                        .anyMatch(j -> own.get(i).sharedWith(theirs.get(j)) > Math.max(inPlace[i], inPlace[j])));
    }

    static boolean isNegated(String label) {
        return Words.of(label).isNegated();
    }

    private static String usualWord(String word) {
        return SYNONYMS.entrySet().stream()
                .filter(synonym -> word.matches(synonym.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(word);
    }

    private static boolean haveOneStem(String one, String other) {
        return one.regionMatches(0, other, 0, Math.min(SHORTEST_STEM, Math.min(one.length(), other.length())));
    }
}

package io.epiloop.table.internal.array;

import io.epiloop.table.internal.TableMargins;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Matches the labels of a file with those of a dimension by their digits and letters, because a label of a scenario cannot hold
 * "-" or "+". So a0_4 matches "0-4", "00-04" and "0 to 4", and 75plus matches "75+". A match must be unique on both sides.
 */
public final class LabelMatcher {
    public static final int NONE = -1;

    private static final Pattern TOKEN = Pattern.compile("\\p{L}+|[0-9]+");
    private static final Pattern UNACCENTED = Pattern.compile("[a-z0-9_ -]*");
    private static final Pattern SPACE_BY_LETTER = Pattern.compile("(?<!\\d) | (?!\\d)");
    private static final Set<String> UNDER = Set.of("under", "u", "lt", "below", "less", "unter", "moins", "menos");
    private static final Set<String> FILLERS =
            Set.of(("a to bis and or und et ou y yr yrs year years age aged ages jahre ans anni anos old of than"
                            + " plus p over older above more up ge gt mehr alter")
                    .split(" "));

    private final List<String> labels;
    private final List<String> given;
    private final int[] found;

    private LabelMatcher(List<String> labels, List<String> given) {
        this.labels = labels;
        this.given = given;
        this.found = new int[labels.size()];
        Arrays.fill(found, NONE);
    }

    /** For each label, its place among the given ones, or {@link #NONE}. */
    public static int[] match(List<String> labels, List<String> given) {
        LabelMatcher match = new LabelMatcher(labels, given);
        match.byKey(side -> side);
        match.byKey(side -> side.stream().map(LabelMatcher::plain).toList());
        match.byKey(side -> side.stream().map(LabelMatcher::squashed).toList());
        match.byKey(LabelMatcher::distinctiveParts);
        if (!isComplete(match.found)) {
            match.byKey(side -> side.stream()
                    .map(label -> squashed(LabelSpellings.transliterated(label)))
                    .toList());
            match.byKey(side -> distinctiveParts(undated(side)));
        }
        // These two are weaker signs, and count only if they settle every label.
        match.completeBy(LabelMatcher::haveOneLowerBound);
        match.completeBy(LabelMatcher::abbreviate);
        return match.found;
    }

    static boolean isComplete(int[] found) {
        return Arrays.stream(found).noneMatch(place -> place == NONE);
    }

    /** Whether two labels differ in more than case and punctuation. */
    public static boolean differ(String label, String other) {
        return !squashed(label).equals(squashed(other));
    }

    /** Whether labels that do not all match may still be taken as they come, with nothing in them to say otherwise. */
    static boolean mayBeInOrder(List<String> labels, List<String> written) {
        // Among ranges, a date is a range that a spreadsheet changed. Without any, dates are just dates.
        List<String> given = written.stream().anyMatch(label -> label.matches("\\D*\\d{1,3} ?([-–] ?\\d{1,3}|\\+)\\D*"))
                ? undated(written)
                : written;
        if (TableMargins.countsRows(given.stream()
                .map(label -> label.replaceFirst("^(?i)(v|x|col(umn)?|row)? ?", ""))
                .toList())) {
            return true;
        }
        int[] found = match(labels, given);
        List<String> named = given.stream().filter(label -> !label.isEmpty()).toList();
        boolean areRanges =
                given.stream().filter(label -> numbers(label).size() == 2).count() > 1;
        return new HashSet<>(named).size() == named.size()
                && !LabelResemblance.contradictsOrder(labels, given)
                && IntStream.range(0, labels.size()).allMatch(i -> {
                    List<Double> own = numbers(labels.get(i));
                    List<Double> theirs = numbers(given.get(i));
                    List<Double> before = i == 0 ? List.of() : numbers(given.get(i - 1));
                    // Ranges fall if a program sorted them as text, so that 5-9 comes after 10-14.
                    boolean falls =
                            areRanges && !theirs.isEmpty() && !before.isEmpty() && theirs.get(0) < before.get(0);
                    boolean startsElsewhere = found[i] == NONE
                            && own.size() == 2
                            && theirs.size() == 2
                            && Math.abs(own.get(0) - theirs.get(0)) > 1;
                    return (found[i] == NONE || found[i] == i) && !falls && !startsElsewhere;
                });
    }

    private static List<String> undated(List<String> side) {
        return side.stream().map(LabelSpellings::undated).toList();
    }

    private void byKey(Function<List<String>, List<String>> keys) {
        if (isComplete(found)) {
            return;
        }
        Set<Integer> taken = Arrays.stream(found).boxed().collect(Collectors.toSet());
        List<String> own = keys.apply(labels);
        List<String> theirs = keys.apply(given);
        Map<String, List<Integer>> open = IntStream.range(0, given.size())
                .filter(i -> !taken.contains(i))
                .boxed()
                .collect(Collectors.groupingBy(theirs::get));
        IntStream.range(0, labels.size())
                .filter(i -> found[i] == NONE)
                .boxed()
                .collect(Collectors.groupingBy(own::get))
                .forEach((key, wanted) -> {
                    List<Integer> offered = open.getOrDefault(key, List.of());
                    if (!key.isEmpty() && wanted.size() == 1 && offered.size() == 1) {
                        found[wanted.get(0)] = offered.get(0);
                    }
                });
    }

    /** Matches the remaining labels by a test of their plain forms, but only if that gives each exactly one partner. */
    private void completeBy(BiPredicate<String, String> fits) {
        if (isComplete(found) || given.size() > 2 * labels.size()) {
            return;
        }
        Set<Integer> taken = Arrays.stream(found).boxed().collect(Collectors.toSet());
        List<String> theirs = given.stream().map(LabelMatcher::plain).toList();
        int[] trial = found.clone();
        for (int i = 0; i < trial.length; i++) {
            if (trial[i] == NONE) {
                String label = plain(labels.get(i));
                int[] fitting = IntStream.range(0, given.size())
                        .filter(place -> !taken.contains(place) && fits.test(label, theirs.get(place)))
                        .toArray();
                if (fitting.length != 1) {
                    return;
                }
                trial[i] = fitting[0];
            }
        }
        if (Arrays.stream(trial).distinct().count() == trial.length) {
            System.arraycopy(trial, 0, found, 0, trial.length);
        }
    }

    /** Whether two ranges start at the same number, as a5_9 does with "5" and with "[5,10)". */
    private static boolean haveOneLowerBound(String label, String other) {
        List<Double> own = numbers(label);
        List<Double> theirs = numbers(other);
        return !own.isEmpty()
                && !theirs.isEmpty()
                && own.get(0).equals(theirs.get(0))
                && (own.size() != 2 || theirs.size() != 2 || Math.abs(own.get(1) - theirs.get(1)) <= 1);
    }

    /** Whether the file's label abbreviates or contains ours, as "F" does female, and "The North" does north. */
    private static boolean abbreviate(String label, String other) {
        return !other.isEmpty()
                && !label.matches(".*\\d.*")
                && (label.startsWith(other)
                        || ((" " + other).contains(" " + label)
                                && LabelResemblance.isNegated(label) == LabelResemblance.isNegated(other)));
    }

    /**
     * Reduces each numbered label to its numbers and its distinctive words. Dropped are fillers such as "years", and
     * words that all the numbered labels share, such as "group".
     */
    private static List<String> distinctiveParts(List<String> side) {
        Set<String> shared = side.stream()
                .filter(label -> !numbers(label).isEmpty())
                .map(label -> new HashSet<>(tokens(label)))
                .reduce((one, other) -> {
                    one.retainAll(other);
                    return one;
                })
                .orElseGet(HashSet::new);
        return side.stream()
                .map(label -> numbers(label).isEmpty()
                        ? ""
                        : numbers(label)
                                + tokens(label).stream()
                                        .filter(token -> Character.isLetter(token.codePointAt(0))
                                                && !shared.contains(token)
                                                && !FILLERS.contains(token)
                                                && !UNDER.contains(token))
                                        .sorted()
                                        .collect(Collectors.joining(" ")))
                .toList();
    }

    /** The numbers in a label. "Under 5" gives 0 and 4. */
    private static List<Double> numbers(String label) {
        List<String> tokens = tokens(label);
        List<Double> numbers = new ArrayList<>();
        tokens.stream().filter(token -> token.charAt(0) <= '9').forEach(token -> numbers.add(Double.valueOf(token)));
        if (numbers.size() == 1 && tokens.stream().anyMatch(UNDER::contains)) {
            return List.of(0.0, numbers.get(0) - 1);
        }
        return numbers;
    }

    /** Runs of letters and of digits, without case, accents and leading zeros. */
    private static List<String> tokens(String label) {
        String bare = label.toLowerCase(Locale.ROOT);
        if (!UNACCENTED.matcher(bare).matches()) {
            bare = Normalizer.normalize(bare, Normalizer.Form.NFKD)
                    .replaceAll("\\p{M}", "")
                    .replaceAll("<(?!=)", " under ")
                    .replaceFirst("^(\\d+)\\.0+$", "$1");
        }
        List<String> tokens = new ArrayList<>();
        for (Matcher token = TOKEN.matcher(bare); token.find(); ) {
            int start = token.start();
            while (start < token.end() - 1 && bare.charAt(start) == '0') {
                start++;
            }
            tokens.add(bare.substring(start, token.end()));
        }
        return tokens;
    }

    static String plain(String label) {
        return String.join(" ", tokens(label));
    }

    /**
     * The label without case, accents and punctuation. "New York" equals NewYork, but "1-2" stays different from 12.
     */
    public static String squashed(String label) {
        return SPACE_BY_LETTER.matcher(plain(label)).replaceAll("");
    }
}

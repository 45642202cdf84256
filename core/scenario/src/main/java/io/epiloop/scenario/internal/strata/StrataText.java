package io.epiloop.scenario.internal.strata;

import io.epiloop.scenario.InvalidScenarioException;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts labels in place of the indices in a text, and writes out each {@code total(index, expression)}. */
public record StrataText(Strata strata) {
    private static final Pattern PART = Pattern.compile(
            "(?<![\\p{L}\\p{N}_.])(?:total\\s*\\(\\s*([\\p{L}\\p{N}_]+)\\s*,|[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*(?:\\.[\\p{L}\\p{N}_]+)+)");
    private static final String TRUE_SERIES = "_true";
    private static final int LONGEST = 200_000;

    /** An index that is neither chosen nor summed over stays, and is added to {@code unbound}. */
    public String fill(String text, Map<String, String> choice, Set<String> unbound) {
        StringBuilder result = new StringBuilder();
        Matcher part = PART.matcher(text);
        int from = 0;
        while (part.find(from)) {
            result.append(text, from, part.start());
            from = part.end();
            String index = part.group(1);
            int close = index == null ? -1 : closing(text, from);
            if (index == null) {
                result.append(name(part.group(), choice, unbound));
            } else if (close < 0 || !strata.isIndex(index)) {
                result.append(part.group());
            } else {
                String term = text.substring(from, close);
                StringJoiner sum = new StringJoiner(") + (", "((", "))");
                for (String label : strata.labels(index)) {
                    if (sum.add(fill(term, Strata.with(choice, index, label), unbound))
                                    .length()
                            > LONGEST) {
                        throw new InvalidScenarioException(
                                0, "a total() is too long when written out; split it into helpers");
                    }
                }
                result.append(sum);
                from = close + 1;
            }
        }
        return result.append(text, from, text.length()).toString();
    }

    private String name(String name, Map<String, String> choice, Set<String> unbound) {
        String[] parts = name.split("\\.", -1);
        for (int i = 1; i < parts.length; i++) {
            String suffix = i == parts.length - 1 && isTrueSeries(parts[i]) ? TRUE_SERIES : "";
            String part = parts[i].substring(0, parts[i].length() - suffix.length());
            if (strata.isIndex(part) && !choice.containsKey(part)) {
                unbound.add(part);
            }
            parts[i] = choice.getOrDefault(part, part) + suffix;
        }
        return String.join(".", parts);
    }

    /** Whether the part is an index with the ending of a signal's true series, as in {@code cases.region_true}. */
    private boolean isTrueSeries(String part) {
        if (!part.endsWith(TRUE_SERIES) || strata.isIndex(part)) {
            return false;
        }
        String index = part.substring(0, part.length() - TRUE_SERIES.length());
        return strata.isIndex(index) && !strata.labels(index).contains(part);
    }

    private static int closing(String text, int from) {
        for (int at = from, depth = 1; at < text.length(); at++) {
            depth += text.charAt(at) == '(' ? 1 : text.charAt(at) == ')' ? -1 : 0;
            if (depth == 0) {
                return at;
            }
        }
        return -1;
    }
}

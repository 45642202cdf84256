package io.epiloop.scenario.internal.strata;

import static io.epiloop.scenario.internal.document.Default.OPTIONAL;
import static io.epiloop.scenario.internal.document.ValueType.TEXT;
import static io.epiloop.scenario.internal.document.ValueType.listOf;
import static io.epiloop.scenario.internal.document.ValueType.named;

import io.epiloop.scenario.Limit;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.Key;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The {@code strata} section: dimensions such as age, each with its labels. After a dot in a name, as in {@code S.age},
 * a dimension is an <em>index</em> that runs over its labels. With a digit added, as in {@code age2}, it is a second
 * index over the same labels.
 */
public final class Strata {
    public static final Key STRATA =
            new Key("strata", named(listOf(TEXT)), OPTIONAL, "Dimensions such as age or region, each with its labels.");

    private static final int MOST_LABELS = 1000;
    private static final Pattern LABEL = Pattern.compile("[\\p{L}\\p{N}_]+");

    private final Map<String, List<String>> labels = new LinkedHashMap<>();

    public Strata(Field section) {
        Set<String> taken = new HashSet<>();
        section.entries().forEach(dimension -> labels.put(dimension.name(), List.of()));
        for (Field dimension : section.entries()) {
            List<String> own = dimension.items().stream()
                    .flatMap(item -> item.text().stream())
                    .toList();
            if (!dimension.name().matches("[\\p{L}_]+") || own.isEmpty() || own.size() > MOST_LABELS) {
                dimension.problem("a dimension is a name of letters with a list of 1 to " + MOST_LABELS
                        + " labels, as in age: [young, old]");
            }
            for (String label : own) {
                if (!LABEL.matcher(label).matches() || isIndex(label) || !taken.add(label)) {
                    dimension.problem("the label '" + label
                            + "' must be letters, digits and '_', and unlike every other label and dimension");
                }
            }
            labels.put(dimension.name(), own);
        }
    }

    public boolean isEmpty() {
        return labels.isEmpty();
    }

    public boolean isIndex(String part) {
        return labels.containsKey(dimension(part));
    }

    public List<String> labels(String index) {
        return labels.getOrDefault(dimension(index), List.of());
    }

    /** The indices in a name, in order. */
    public List<String> indices(String name) {
        return Arrays.stream(name.split("\\."))
                .skip(1)
                .filter(this::isIndex)
                .distinct()
                .toList();
    }

    /** Every choice of a label for each index, the last changing fastest. */
    public List<Map<String, String>> choices(Collection<String> indices, int line) {
        Limit.VALUES.enforce(
                line,
                indices.stream().mapToDouble(index -> labels(index).size()).reduce(1, (a, b) -> a * b));
        List<Map<String, String>> choices = List.of(Map.of());
        for (String index : indices) {
            choices = choices.stream()
                    .flatMap(earlier -> labels(index).stream().map(label -> with(earlier, index, label)))
                    .toList();
        }
        return choices;
    }

    public static Map<String, String> with(Map<String, String> choice, String index, String label) {
        Map<String, String> more = new LinkedHashMap<>(choice);
        more.put(index, label);
        return more;
    }

    private static String dimension(String index) {
        return !index.isEmpty() && Character.isDigit(index.charAt(index.length() - 1))
                ? index.substring(0, index.length() - 1)
                : index;
    }
}

package io.epiloop.analysis.internal.chart;

import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.strata.Strata;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells from a name, such as {@code I.old.north}, which stratum it belongs to. No two dimensions share a label. */
public final class StratumLabels {
    /**
     * A name, taken apart. Dimensions are in alphabetical order, so {@code I.old.north} and {@code N.north.old} belong to
     * the same stratum.
     *
     * @param pattern the name with a dimension for each label: {@code I.age.region}
     * @param dimensions {@code age and region}
     * @param stratum {@code old.north}
     */
    record Parts(String pattern, String dimensions, String stratum) {}

    /** The point in a number such as 0.5 is no dot. */
    private static final Pattern AFTER_DOT =
            Pattern.compile("(?<!(?:^|[^\\p{L}\\p{N}_.])\\d{1,20})\\.([\\p{L}\\p{N}_]+)");

    private final Map<String, String> dimensionOf = new HashMap<>();

    /** All variants of a scenario have the same strata. */
    public StratumLabels(Scenario scenario) {
        Field root = Field.root(scenario.variants().get(0).origin().document(), new ArrayList<>());
        for (Field dimension : root.get(Strata.STRATA).entries()) {
            for (Field item : dimension.items()) {
                item.text().ifPresent(label -> dimensionOf.put(label, dimension.name()));
            }
        }
    }

    public boolean isEmpty() {
        return dimensionOf.isEmpty();
    }

    public boolean isLabel(String word) {
        return dimensionOf.containsKey(word);
    }

    /** The labels in a name or an expression. */
    public List<String> in(String text) {
        return AFTER_DOT
                .matcher(text)
                .results()
                .map(word -> isLabel(word.group(1))
                        ? word.group(1)
                        : word.group(1).replaceFirst(Strata.TRUE_SERIES + "$", ""))
                .filter(this::isLabel)
                .toList();
    }

    /** Empty if the name has no label. */
    Optional<Parts> parse(String name) {
        String[] words = name.split("\\.", -1);
        List<String> labels = new ArrayList<>();
        for (int i = 1; i < words.length; i++) {
            String dimension = dimensionOf.get(words[i]);
            if (dimension != null) {
                labels.add(words[i]);
                words[i] = dimension;
            }
        }
        if (labels.isEmpty()) {
            return Optional.empty();
        }
        labels.sort(Comparator.comparing(dimensionOf::get));
        return Optional.of(new Parts(
                String.join(".", words),
                String.join(" and ", labels.stream().map(dimensionOf::get).toList()),
                String.join(".", labels)));
    }
}

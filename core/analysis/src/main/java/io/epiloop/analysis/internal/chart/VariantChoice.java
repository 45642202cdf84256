package io.epiloop.analysis.internal.chart;

import io.epiloop.scenario.Scenario;
import java.util.List;
import java.util.stream.IntStream;

/** The variants that are charted, by their positions in the scenario. */
public record VariantChoice(List<Integer> positions) {
    /** How many a reader may choose. */
    public static final int MOST_CHOSEN = 20;

    /** What is charted until the reader chooses. */
    public static VariantChoice standard(Scenario scenario) {
        return evenlySpaced(scenario, RunCharts.MOST_VARIANTS);
    }

    static VariantChoice evenlySpaced(Scenario scenario, int most) {
        int all = scenario.variants().size();
        int charted = Math.min(all, most);
        return new VariantChoice(IntStream.range(0, charted)
                .map(i -> i * (all - 1) / Math.max(1, charted - 1))
                .boxed()
                .toList());
    }

    /** The standard choice if none is given. Throws an {@link IllegalArgumentException} that says what is wrong. */
    public static VariantChoice parse(Scenario scenario, List<String> positions) {
        int all = scenario.variants().size();
        if (positions.size() > MOST_CHOSEN
                || !positions.stream().allMatch(text -> text.matches("[0-9]{1,9}") && Integer.parseInt(text) < all)) {
            throw new IllegalArgumentException(
                    "choose up to " + MOST_CHOSEN + " variants, each by its position from 0 to " + (all - 1));
        }
        return positions.isEmpty()
                ? standard(scenario)
                : new VariantChoice(positions.stream()
                        .map(Integer::valueOf)
                        .distinct()
                        .sorted()
                        .toList());
    }
}

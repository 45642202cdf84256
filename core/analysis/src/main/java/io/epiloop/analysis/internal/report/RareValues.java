package io.epiloop.analysis.internal.report;

import io.epiloop.analysis.Comparison;
import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.OutcomeSample;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Lists the random outcomes whose replicates all, or nearly all, agree. Student's interval is then too narrow. */
public final class RareValues {
    /** If fewer replicates than this differ from the usual value, they say little about how large a rare value can be. */
    private static final int ENOUGH_OTHERS = 5;

    private RareValues() {}

    public static Optional<Exhibit> exhibit(Results results) {
        Map<List<String>, List<String>> variantsByFinding = new LinkedHashMap<>();
        List<Variant> variants = results.scenario().variants();
        for (int v = 0; v < variants.size(); v++) {
            Variant variant = variants.get(v);
            for (String outcome : variant.outcomes().proper()) {
                if (variant.isRandom() && !variant.outcomes().conditions().contains(outcome)) {
                    finding(OutcomeSample.of(results, v, outcome).values())
                            .filter(finding -> variant.isRandom(outcome))
                            .ifPresent(finding -> variantsByFinding
                                    .computeIfAbsent(List.of(outcome, finding), key -> new ArrayList<>())
                                    .add(variant.name()));
                }
            }
        }
        return Optional.of(new Exhibit(
                "Rare values",
                "These means may hang on values that were seen seldom or never, so they are less sure than they look. More replicates help.",
                List.of("outcome", "variants", "replicates"),
                variantsByFinding.entrySet().stream()
                        .map(each -> List.of(
                                each.getKey().get(0),
                                RunWarnings.listed(each.getValue()),
                                each.getKey().get(1)))
                        .toList()));
    }

    private static Optional<String> finding(double[] values) {
        int n = values.length;
        // If fewer than 5 replicates differ from the usual value, it is the median of any 10.
        double[] some = Arrays.stream(values).limit(2 * ENOUGH_OTHERS).sorted().toArray();
        double usual = some[some.length / 2];
        long others = Arrays.stream(values).filter(value -> value != usual).count();
        if (n > 1 && others == 0) {
            return Optional.of("all " + n + " are equal; another value may have a chance of up to "
                    + Comparison.percent(Estimate.chanceOfTheUnseen(n)));
        }
        return others < ENOUGH_OTHERS && n >= 4 * ENOUGH_OTHERS
                ? Optional.of("fewer than " + ENOUGH_OTHERS + " of " + n + " differ from the rest")
                : Optional.empty();
    }
}

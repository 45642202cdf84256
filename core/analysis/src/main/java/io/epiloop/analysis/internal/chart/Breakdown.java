package io.epiloop.analysis.internal.chart;

import io.epiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The series that run over the same dimensions, such as {@code I.region} and {@code lockdown.region}.
 *
 * @param dimensions in words: {@code age and region}
 */
record Breakdown(String dimensions, List<Family> families) {
    /** More charts than this are slow to draw and too many to read. */
    private static final int MOST_TOTALS = 60;

    /**
     * One quantity in each stratum.
     *
     * @param name as the scenario writes it: {@code I.region}
     * @param titles the name of each stratum's series, by stratum
     */
    record Family(String name, Map<String, String> titles) {}

    /** The titles of the series that get a chart each, and the breakdowns of all others. */
    record Layout(List<String> totals, List<Breakdown> breakdowns) {}

    List<String> strata() {
        return families.stream()
                .flatMap(family -> family.titles().keySet().stream())
                .distinct()
                .toList();
    }

    long seriesCount() {
        return families.stream().mapToLong(family -> family.titles().size()).sum();
    }

    /**
     * A series that exists in only one stratum counts as a total. A model may also have very many series and no strata, in
     * which case all but the last few form a breakdown by name.
     */
    static Layout layOut(Scenario scenario, List<ChartedVariant> variants) {
        StratumLabels labels = new StratumLabels(scenario);
        List<String> totals = new ArrayList<>();
        Map<String, Map<String, Family>> byDimensions = new LinkedHashMap<>();
        variants.stream()
                .flatMap(variant -> variant.titles().stream())
                .distinct()
                .forEach(title -> labels.parse(title)
                        .ifPresentOrElse(
                                parts -> byDimensions
                                        .computeIfAbsent(parts.dimensions(), key -> new LinkedHashMap<>())
                                        .computeIfAbsent(parts.pattern(), key -> new Family(key, new LinkedHashMap<>()))
                                        .titles()
                                        .put(parts.stratum(), title),
                                () -> totals.add(title)));
        List<Breakdown> breakdowns = new ArrayList<>();
        byDimensions.forEach((dimensions, families) -> {
            List<Family> several = new ArrayList<>();
            for (Family family : families.values()) {
                if (family.titles().size() > 1) {
                    several.add(family);
                } else {
                    totals.addAll(family.titles().values());
                }
            }
            if (!several.isEmpty()) {
                breakdowns.add(new Breakdown(dimensions, several));
            }
        });
        if (totals.size() <= MOST_TOTALS) {
            return new Layout(totals, breakdowns);
        }
        // A model's levers, signals and observables follow its compartments, and are the likelier to be wanted.
        int surplus = totals.size() - MOST_TOTALS / 2;
        Map<String, String> others = new LinkedHashMap<>();
        totals.subList(0, surplus).forEach(title -> others.put(title, title));
        breakdowns.add(new Breakdown("name", List.of(new Family("other series", others))));
        return new Layout(totals.subList(surplus, totals.size()), breakdowns);
    }
}

package io.epiloop.analysis.internal.chart;

import io.epiloop.analysis.Bands;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Span;
import io.epiloop.scenario.SignalSpec;
import io.epiloop.scenario.Variant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** One variant's series, looked up by the title of their chart. A signal and its truth share a chart. */
final class ChartedVariant {
    private final Results results;
    private final int index;
    private final Variant variant;
    private final double[] days;
    private final Set<String> levers;
    private final Set<String> titles = new LinkedHashSet<>();

    /** Positions among the variant's series, by title. */
    private final Map<String, Integer> series = new HashMap<>();

    private final Map<String, Integer> truths = new HashMap<>();

    private ChartedVariant(Results results, int index) {
        this.results = results;
        this.index = index;
        variant = results.scenario().variants().get(index);
        days = variant.outputDays();
        levers = variant.levers().stream().map(Variant.Lever::name).collect(Collectors.toSet());
        Map<String, String> signalOfTruth = variant.signals().stream()
                .collect(Collectors.toMap(SignalSpec::truthName, SignalSpec::name, (first, second) -> first));
        for (int s = 0; s < variant.series().size(); s++) {
            String name = variant.series().get(s).name();
            String title = signalOfTruth.getOrDefault(name, name);
            titles.add(title);
            (title.equals(name) ? series : truths).put(title, s);
        }
    }

    /** Of the chosen variants, those that have results yet. */
    static List<ChartedVariant> of(Results results, VariantChoice choice) {
        return choice.positions().stream()
                .filter(results::hasBands)
                .map(index -> new ChartedVariant(results, index))
                .toList();
    }

    Variant variant() {
        return variant;
    }

    double[] days() {
        return days;
    }

    /** In the order of the series. */
    Set<String> titles() {
        return titles;
    }

    boolean isLever(String title) {
        return levers.contains(title);
    }

    boolean has(String title) {
        return series.containsKey(title);
    }

    /** For series that the variant {@link #has}. */
    List<double[]> statistic(String statistic, List<String> ofTitles) {
        return results.statistic(
                index, statistic, ofTitles.stream().map(series::get).toList());
    }

    Optional<Bands> bands(String title) {
        return Optional.ofNullable(series.get(title)).map(s -> results.bands(index, s));
    }

    /** The median of what a signal would be without its delay and noise. */
    Optional<double[]> truth(String title) {
        return Optional.ofNullable(truths.get(title))
                .map(s -> results.bands(index, s).get("q50"));
    }

    /** The first replicates, or none if there is only one, because its course is the median. */
    List<double[]> replicates(String title) {
        int replicates = variant.simulation().replicates();
        Integer s = series.get(title);
        return s == null || replicates == 1
                ? List.of()
                : results.courses(index, s, new Span(0, Math.min(RunCharts.REPLICATES, replicates)));
    }
}

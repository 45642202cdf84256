package io.epiloop.analysis;

import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.SignalSpec;
import io.epiloop.scenario.Variant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Lays out report.html, and the charts that the web page shares with it. */
public final class Report {
    /** How many single replicates a chart shows. */
    static final int REPLICATES_CHARTED = 3;

    private static final int MOST_VARIANTS_CHARTED = 8;

    private Report() {}

    static String of(Results results) {
        Scenario scenario = results.scenario();
        int variants = scenario.variants().size();
        Page page = new Page(scenario.name())
                .paragraph(String.format(
                        Locale.ROOT,
                        "Variants: %2$,d. Replicates in all: %1$,d. Seed: %3$d. Made by epiloop %4$s.",
                        scenario.replicates(),
                        variants,
                        scenario.seed(),
                        Release.version()));
        List<OutcomeTable.Row> outcomes = OutcomeTable.of(results);
        if (!outcomes.isEmpty()) {
            page.heading("Outcomes")
                    .paragraph(
                            "The interval says how well the mean is known. The range says how much one epidemic differs from the next.")
                    .table(
                            OutcomeTable.HEADINGS,
                            outcomes.stream().map(OutcomeTable.Row::cells).toList());
        }
        for (Exhibit exhibit : Exhibit.of(results, outcomes)) {
            page.heading(exhibit.title()).paragraph(exhibit.note()).table(exhibit.headings(), exhibit.rows());
            if (!exhibit.sketch().isEmpty()) {
                page.charts(
                        List.of(CostMap.asked(scenario, outcomes).orElseThrow().chart()));
            }
        }
        return page.heading("Over time")
                .paragraph(caption(scenario))
                .charts(charts(results))
                .html();
    }

    /** How to read the charts. */
    public static String caption(Scenario scenario) {
        return "A lever shows its mean over the replicates. Every other chart shows the median, with bands for the middle 50% and 95% of replicates."
                + " Thin lines are the first replicates, whose swings an average hides."
                + (scenario.variants().stream()
                                .anyMatch(variant -> !variant.signals().isEmpty())
                        ? " Beside a signal, a dashed line is the truth."
                        : "")
                + (scenario.variants().size() > MOST_VARIANTS_CHARTED
                        ? " The charts have " + MOST_VARIANTS_CHARTED + " evenly spaced variants; series.csv has all."
                        : "");
    }

    /** One chart for each series, with the levers first. */
    public static List<Chart> charts(Results results) {
        List<Variant> variants = results.scenario().variants();
        int charted = Math.min(variants.size(), MOST_VARIANTS_CHARTED);
        Map<String, Chart> charts = new LinkedHashMap<>();
        IntStream.range(0, charted)
                .map(i -> i * (variants.size() - 1) / Math.max(1, charted - 1))
                .filter(results::hasBands)
                .forEach(v -> IntStream.range(0, variants.get(v).series().size())
                        .forEach(series -> addCurves(results, v, series, charts)));
        return charts.values().stream()
                .sorted(Comparator.comparing(chart -> chart.kind() != Chart.Kind.TIMELINE))
                .toList();
    }

    private static void addCurves(Results results, int v, int series, Map<String, Chart> charts) {
        Variant variant = results.scenario().variants().get(v);
        String name = variant.series().get(series).name();
        double[] days = variant.outputDays();
        Bands bands = results.bands(v, series);
        Optional<String> signal = variant.signals().stream()
                .filter(each -> each.truthName().equals(name))
                .map(SignalSpec::name)
                .findFirst();
        boolean lever = variant.levers().stream().anyMatch(each -> each.name().equals(name));
        LocalDate start = variant.simulation().startDate();
        List<Chart.Curve> curves = charts.computeIfAbsent(
                        signal.orElse(name),
                        key -> new Chart(
                                key,
                                start == null ? "day" : "days from " + start,
                                key,
                                lever ? Chart.Kind.TIMELINE : Chart.Kind.CURVES,
                                new ArrayList<>()))
                .curves();
        if (signal.isPresent()) {
            curves.add(Chart.Curve.line(variant.name(), days, bands.get("q50")).as(Chart.Curve.Role.TRUTH));
            return;
        }
        curves.add(
                lever
                        ? Chart.Curve.line(variant.name(), days, bands.get("mean"))
                        : Chart.Curve.fan(variant.name(), days, bands));
        if (variant.simulation().replicates() > 1) {
            results.courses(
                            v,
                            series,
                            new Span(
                                    0,
                                    Math.min(
                                            REPLICATES_CHARTED,
                                            variant.simulation().replicates())))
                    .forEach(course -> curves.add(
                            Chart.Curve.line(variant.name(), days, course).as(Chart.Curve.Role.REPLICATE)));
        }
    }
}

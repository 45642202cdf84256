package io.epiloop.analysis.internal.chart;

import io.epiloop.analysis.Chart;
import io.epiloop.analysis.Results;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Charts of a run's series over time, with a curve for each variant. */
public final class RunCharts {
    /** How many single replicates a chart shows. */
    public static final int REPLICATES = 3;

    public static final int MOST_VARIANTS = 8;

    private RunCharts() {}

    /** One chart for each series, with the levers first. */
    public static List<Chart> all(Results results) {
        List<ChartedVariant> variants = ChartedVariant.of(results, VariantChoice.standard(results.scenario()));
        return of(
                variants,
                variants.stream()
                        .flatMap(variant -> variant.titles().stream())
                        .distinct()
                        .toList());
    }

    /** Without the series that {@link StrataView} shows. */
    public static List<Chart> totals(Results results) {
        return totals(results, VariantChoice.standard(results.scenario()));
    }

    public static List<Chart> totals(Results results, VariantChoice choice) {
        List<ChartedVariant> variants = ChartedVariant.of(results, choice);
        return of(variants, Breakdown.layOut(results.scenario(), variants).totals());
    }

    private static List<Chart> of(List<ChartedVariant> variants, List<String> titles) {
        return titles.stream()
                .map(title -> chart(
                        title,
                        title,
                        variants.stream().anyMatch(variant -> variant.isLever(title)),
                        variants,
                        variants.stream()
                                .flatMap(variant -> curves(variant, title).stream())
                                .toList()))
                .sorted(Comparator.comparing(chart -> chart.kind() != Chart.Kind.TIMELINE))
                .toList();
    }

    static Chart chart(
            String title, String yLabel, boolean isLever, List<ChartedVariant> variants, List<Chart.Curve> curves) {
        LocalDate start = startDate(variants);
        return new Chart(
                title,
                start == null ? "day" : "days from " + start,
                yLabel,
                isLever ? Chart.Kind.TIMELINE : Chart.Kind.CURVES,
                curves,
                start);
    }

    /** Variants are drawn against their day, so an axis has dates only if they all start on the same one. */
    static @Nullable LocalDate startDate(List<ChartedVariant> variants) {
        List<Optional<LocalDate>> starts = variants.stream()
                .map(each -> Optional.ofNullable(each.variant().simulation().startDate()))
                .distinct()
                .toList();
        return starts.size() == 1 ? starts.get(0).orElse(null) : null;
    }

    private static List<Chart.Curve> curves(ChartedVariant variant, String title) {
        String name = variant.variant().name();
        List<Chart.Curve> curves = new ArrayList<>();
        variant.bands(title)
                .ifPresent(bands -> curves.add(
                        variant.isLever(title)
                                ? Chart.Curve.line(name, variant.days(), bands.get("mean"))
                                : Chart.Curve.fan(name, variant.days(), bands)));
        variant.replicates(title).forEach(course -> curves.add(line(variant, course, Chart.Curve.Role.REPLICATE)));
        variant.truth(title).ifPresent(truth -> curves.add(line(variant, truth, Chart.Curve.Role.TRUTH)));
        return curves;
    }

    private static Chart.Curve line(ChartedVariant variant, double[] values, Chart.Curve.Role role) {
        return new Chart.Curve(variant.variant().name(), variant.days(), values, List.of(), List.of(), role);
    }
}

package io.epiloop.analysis;

import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The mean, its interval and the quantiles of each outcome of each variant. The quantiles are exact, not those of a sketch. */
public final class OutcomeTable {
    /**
     * One outcome of one variant.
     *
     * @param meanLow with {@code meanHigh}, the 95% interval of the mean: Student's, or Wilson's for a probability. Both are NaN if
     *     the outcome is random but has only one replicate, or only equal ones
     */
    public record Row(
            String variant,
            String outcome,
            int replicates,
            double mean,
            double meanLow,
            double meanHigh,
            double sd,
            double q05,
            double q50,
            double q95,
            boolean isProbability) {
        /** The variant, the outcome and the figures as text, under {@link #HEADINGS}. */
        public List<String> cells() {
            Estimate estimate = estimate();
            return List.of(
                    variant,
                    outcome,
                    estimate.show(mean),
                    estimate.interval()
                            + (Double.isNaN(meanLow) && replicates > 1 && Double.isFinite(mean) ? " (all equal)" : ""),
                    isProbability ? "(a probability)" : estimate.show(q05) + " to " + estimate.show(q95));
        }

        public Estimate estimate() {
            return new Estimate(mean, meanLow, meanHigh);
        }
    }

    public static final List<String> HEADINGS =
            List.of("variant", "outcome", "mean", "95% interval of mean", "5-95% range");

    private OutcomeTable() {}

    /** Ordered by outcome and then by variant, so that the rows to be compared are adjacent. */
    public static List<Row> of(Results results) {
        Map<String, List<Row>> byOutcome = new LinkedHashMap<>();
        List<Variant> variants = results.scenario().variants();
        for (int v = 0; v < variants.size(); v++) {
            Variant variant = variants.get(v);
            List<String> names = variant.outcomes().names();
            for (int o = variant.outcomes().drawn(); o < names.size(); o++) {
                double[] values = results.outcome(v, o);
                if (values.length == 0) {
                    break;
                }
                byOutcome
                        .computeIfAbsent(names.get(o), name -> new ArrayList<>())
                        .add(row(variant, names.get(o), values));
            }
        }
        return byOutcome.values().stream().flatMap(List::stream).toList();
    }

    private static Row row(Variant variant, String outcome, double[] values) {
        int n = values.length;
        Estimate mean = Estimate.forReport(variant, outcome, values);
        QuantileSummary all = QuantileSummary.of(values);
        return new Row(
                variant.name(),
                outcome,
                n,
                mean.mean(),
                mean.low(),
                mean.high(),
                all.sd(),
                all.quantile(0.05),
                all.quantile(0.5),
                all.quantile(0.95),
                variant.outcomes().conditions().contains(outcome));
    }

    public static Optional<Row> find(List<Row> rows, String variant, String outcome) {
        return rows.stream()
                .filter(row -> row.variant().equals(variant) && row.outcome().equals(outcome))
                .findFirst();
    }
}

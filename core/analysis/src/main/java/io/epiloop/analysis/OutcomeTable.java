package io.epiloop.analysis;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.distribution.continuous.TDistribution;

/** Sums up each outcome of each variant. Quantiles are exact: one outcome of one variant is in memory at a time. */
public final class OutcomeTable {
    /**
     * One outcome of one variant.
     *
     * @param meanLow with {@code meanHigh}, Student's 95% interval for the mean; NaN if one stochastic replicate is all
     *     there is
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
            double q95) {

        /** The variant, the outcome and the figures as text, under {@link #HEADINGS}. */
        public List<String> cells() {
            // Enough digits to tell the ends of the interval apart.
            double spread = Math.abs(mean) / (meanHigh - meanLow);
            int digits = spread > 1 && spread < 1e9 ? Math.min(7, Math.max(4, (int) Math.log10(spread) + 3)) : 6;
            return List.of(
                    variant,
                    outcome,
                    show(mean, digits),
                    Double.isNaN(meanLow) ? "n/a" : show(meanLow, digits) + " to " + show(meanHigh, digits),
                    show(q05, digits) + " to " + show(q95, digits));
        }

        private static String show(double value, int digits) {
            return Numbers.text(
                    Math.abs(value) >= Math.pow(10, digits) ? Math.rint(value) : Numbers.rounded(value, digits));
        }
    }

    public static final List<String> HEADINGS =
            List.of("variant", "outcome", "mean", "95% interval of mean", "5-95% range");

    private OutcomeTable() {}

    /** By outcome, then variant, so that what is compared stands together. */
    public static List<Row> of(Results results) {
        Map<String, List<Row>> byOutcome = new LinkedHashMap<>();
        List<Variant> variants = results.scenario().variants();
        for (int v = 0; v < variants.size(); v++) {
            Variant variant = variants.get(v);
            List<String> names = variant.outcomes().names();
            for (int o = 0; o < names.size(); o++) {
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
        Distribution all = Distribution.of(values);
        double margin;
        if (n == 1) {
            margin = variant.simulation().method().isStochastic() ? Double.NaN : 0;
        } else {
            margin = new TDistribution(n - 1).inverseCumulativeProbability(0.975) * all.sd() / Math.sqrt(n);
        }
        return new Row(
                variant.name(),
                outcome,
                n,
                all.mean(),
                all.mean() - margin,
                all.mean() + margin,
                all.sd(),
                all.quantile(0.05),
                all.quantile(0.5),
                all.quantile(0.95));
    }
}

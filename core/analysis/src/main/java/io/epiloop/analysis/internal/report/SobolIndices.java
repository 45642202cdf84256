package io.epiloop.analysis.internal.report;

import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.correlation.PearsonsCorrelation;
import org.hipparchus.stat.ranking.NaturalRanking;

/**
 * Ranks the drawn parameters by the share of an outcome's variance that each explains alone (its first-order Sobol index). The
 * replicates are put in bins by the parameter, and the variance between the bins is corrected for chance (ω²), so an
 * influence shows even where it is not monotone.
 */
public final class SobolIndices {
    private static final int FEWEST_REPLICATES = 20;
    private static final int MOST_BINS = 50;
    private static final int MOST_RANKS_KEPT = 2_000_000;
    private static final int ENOUGH_FOR_DEPENDENCE = 2000;

    private record Index(String parameter, double share, double correlation) {}

    private SobolIndices() {}

    public static Optional<Exhibit> exhibit(Results results) {
        List<List<String>> rows = new ArrayList<>();
        for (int v = 0; v < results.scenario().variants().size(); v++) {
            Variant variant = results.scenario().variants().get(v);
            Outcomes outcomes = variant.outcomes();
            IntFunction<double[]> ranksOfDraws = ranksOfDraws(results, v);
            for (int o = outcomes.drawn();
                    outcomes.drawn() > 0
                            && variant.simulation().replicates() >= FEWEST_REPLICATES
                            && o < outcomes.names().size();
                    o++) {
                for (Index index : indices(results, v, o, ranksOfDraws)) {
                    rows.add(List.of(
                            variant.name(),
                            outcomes.names().get(o),
                            index.parameter(),
                            Math.round(100 * index.share()) + "%",
                            String.format(Locale.ROOT, "%+.2f", index.correlation())));
                }
            }
        }
        return Optional.of(new Exhibit(
                "What the outcomes depend on",
                "The share of an outcome's variance that a parameter explains alone. " + caveat(results, rows),
                List.of("variant", "outcome", "parameter", "variance explained", "rank correlation"),
                rows));
    }

    /** The indices assume independent parameters. This warns if those of a file or a posterior are not. */
    private static String caveat(Results results, List<List<String>> rows) {
        Set<String> shown = rows.stream().map(row -> row.get(0)).collect(Collectors.toSet());
        List<Variant> variants = results.scenario().variants();
        Set<List<String>> examined = new HashSet<>();
        Map<String, String> pairs = new LinkedHashMap<>();
        for (int v = 0; v < variants.size(); v++) {
            // Variants that take the same columns from files have the same dependence among them.
            if (shown.contains(variants.get(v).name()) && examined.add(fileColumns(variants.get(v)))) {
                dependentPairs(results, v).forEach(pairs::putIfAbsent);
            }
        }
        return pairs.isEmpty()
                ? "The rest is chance, and parameters acting together."
                : "Warning: some parameters are correlated: "
                        + RunWarnings.listed(pairs.entrySet().stream()
                                .map(pair -> pair.getKey() + pair.getValue())
                                .toList())
                        + ". Each is credited with the other's influence too, so the shares overlap and may add up to more"
                        + " than 100%, and a parameter with no effect may rank high.";
    }

    private static List<String> fileColumns(Variant variant) {
        return variant.draws().stream()
                .flatMap(draw ->
                        draw.law() instanceof Draw.Rows rows ? Stream.of(draw.name(), rows.file()) : Stream.empty())
                .toList();
    }

    /** Only parameters that share the rows of a file or a posterior can depend on each other; all others have streams of their own. */
    private static Map<String, String> dependentPairs(Results results, int v) {
        Variant variant = results.scenario().variants().get(v);
        Span some =
                new Span(0, Math.min(ENOUGH_FOR_DEPENDENCE, variant.simulation().replicates()));
        int[] joint = IntStream.range(0, variant.draws().size())
                .filter(p ->
                        results.scenario().hasFit() || variant.draws().get(p).law() instanceof Draw.Rows)
                .toArray();
        List<double[]> ranks = Arrays.stream(joint)
                .mapToObj(p -> new NaturalRanking().rank(results.outcome(v, p, some)))
                .toList();
        // Each threshold is at least three standard errors under independence, and at least 0.1, below which it hardly
        // matters.
        double correlated = Math.max(0.1, 3 / Math.sqrt(some.count()));
        double dependent =
                Math.max(0.1, 3 * Math.sqrt(2 * Math.sqrt(some.count())) / some.count() + 9.0 / some.count());
        Map<String, String> pairs = new LinkedHashMap<>();
        for (int i = 0; i < joint.length; i++) {
            for (int j = i + 1; j < joint.length; j++) {
                double correlation = correlation(ranks.get(i), ranks.get(j));
                boolean monotone = Math.abs(correlation) > correlated;
                if (monotone
                        || explained(ranks.get(i), ranks.get(j)) > dependent
                        || explained(ranks.get(j), ranks.get(i)) > dependent) {
                    pairs.put(
                            variant.draws().get(joint[i]).name() + " with "
                                    + variant.draws().get(joint[j]).name(),
                            monotone ? String.format(Locale.ROOT, " (%+.2f)", correlation) : " (along a curve)");
                }
            }
        }
        return pairs;
    }

    /** A parameter's ranks serve every outcome, so they are kept if they fit. */
    private static IntFunction<double[]> ranksOfDraws(Results results, int v) {
        Variant variant = results.scenario().variants().get(v);
        Function<Integer, double[]> ranked = p -> new NaturalRanking().rank(results.outcome(v, p));
        Map<Integer, double[]> kept = new HashMap<>();
        return (long) variant.draws().size() * variant.simulation().replicates() > MOST_RANKS_KEPT
                ? ranked::apply
                : p -> kept.computeIfAbsent(p, ranked);
    }

    /** The index of each drawn parameter, largest first. Empty if the outcome does not vary, or is not finite. */
    private static List<Index> indices(Results results, int v, int outcome, IntFunction<double[]> ranksOfDraws) {
        double[] values = results.outcome(v, outcome);
        if (!Arrays.stream(values).allMatch(Double::isFinite)
                || Arrays.stream(values).allMatch(value -> value == values[0])) {
            return List.of();
        }
        double[] ranks = new NaturalRanking().rank(values);
        double mean = QuantileSummary.of(values.clone()).mean();
        Outcomes outcomes = results.scenario().variants().get(v).outcomes();
        return IntStream.range(0, outcomes.drawn())
                .mapToObj(p -> {
                    double[] drawn = ranksOfDraws.apply(p);
                    return new Index(
                            outcomes.names().get(p), explained(drawn, values, mean), correlation(drawn, ranks));
                })
                .sorted(Comparator.comparingDouble(index -> -index.share()))
                .toList();
    }

    private static double explained(double[] ranks, double[] values) {
        return explained(ranks, values, QuantileSummary.of(values.clone()).mean());
    }

    /** ω² of a one-way analysis of variance, with the values grouped into bins by the ranks. */
    private static double explained(double[] ranks, double[] values, double mean) {
        int n = values.length;
        int bins = Math.min(MOST_BINS, (int) Math.sqrt(n));
        double[] sums = new double[bins];
        int[] counts = new int[bins];
        double total = 0;
        for (int i = 0; i < n; i++) {
            int bin = (int) ((ranks[i] - 1) * bins / n);
            sums[bin] += values[i] - mean;
            counts[bin]++;
            total += (values[i] - mean) * (values[i] - mean);
        }
        int[] used = IntStream.range(0, bins).filter(bin -> counts[bin] > 0).toArray();
        double between = Arrays.stream(used)
                .mapToDouble(bin -> sums[bin] * sums[bin] / counts[bin])
                .reduce(0, Double::sum);
        double noise = (total - between) / (n - used.length);
        return Math.max(0, (between - (used.length - 1) * noise) / (total + noise));
    }

    private static double correlation(double[] one, double[] other) {
        double correlation = new PearsonsCorrelation().correlation(one, other);
        return Double.isNaN(correlation) ? 0 : correlation;
    }
}

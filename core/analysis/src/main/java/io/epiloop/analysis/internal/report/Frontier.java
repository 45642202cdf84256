package io.epiloop.analysis.internal.report;

import io.epiloop.analysis.OutcomeTable;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/** The variants that {@code optimise} has made for a list of bounds, as the yardstick for all others. */
public final class Frontier {
    private final List<Question.Optimise> searches;
    private final List<String> variants;
    private final List<OutcomeTable.Row> outcomes;

    public Frontier(Scenario scenario, List<OutcomeTable.Row> outcomes) {
        this.searches = scenario.question().frontier();
        this.variants = searches.stream()
                .map(search -> scenario.variants().get(search.variant()).name())
                .toList();
        this.outcomes = outcomes;
    }

    /** In the order of their bounds. Empty if the scenario asks for no frontier. */
    public List<String> variants() {
        return variants;
    }

    /** The name of the variant that was searched. */
    public String name() {
        return variants.get(0).substring(0, variants.get(0).indexOf('['));
    }

    public String objective() {
        return searches.get(0).outcome();
    }

    public String bounded() {
        return searches.get(0).constraints().get(0).outcome();
    }

    /** Whether these are the two outcomes whose means were traded against each other. */
    public boolean isTradeOffOf(String one, String other) {
        return !searches.isEmpty()
                && List.of(one, other).containsAll(List.of(objective(), bounded()))
                && !objective().equals(bounded())
                && searches.get(0).settings().objective().isMean()
                && searches.get(0).constraints().get(0).statistic().isMean();
    }

    /**
     * By how much a variant's objective is worse than the frontier's at the same value of the bounded outcome, on straight lines
     * between the points. Empty beyond the ends.
     */
    public OptionalDouble shortfallOf(String variant) {
        List<String> ordered = variants.stream()
                .sorted(Comparator.comparingDouble(name -> mean(name, bounded())))
                .toList();
        double x = mean(variant, bounded());
        for (int i = 1; i < ordered.size(); i++) {
            double left = mean(ordered.get(i - 1), bounded());
            double right = mean(ordered.get(i), bounded());
            if (left <= x && x <= right && left < right) {
                double start = mean(ordered.get(i - 1), objective());
                double best = start + (x - left) / (right - left) * (mean(ordered.get(i), objective()) - start);
                return OptionalDouble.of((searches.get(0).maximise() ? -1 : 1) * (mean(variant, objective()) - best));
            }
        }
        return OptionalDouble.empty();
    }

    private double mean(String variant, String outcome) {
        return OutcomeTable.find(outcomes, variant, outcome)
                .map(OutcomeTable.Row::mean)
                .orElse(Double.NaN);
    }
}

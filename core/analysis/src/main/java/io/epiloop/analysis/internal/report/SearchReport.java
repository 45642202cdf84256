package io.epiloop.analysis.internal.report;

import io.epiloop.analysis.Exhibit;
import io.epiloop.analysis.OutcomeTable;
import io.epiloop.analysis.Results;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.OutcomeSample;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The tables that show what a search found, and whether each precision was met. */
public final class SearchReport {
    static final List<String> HEADINGS = List.of("what", "value", "95% interval", "verdict");

    private SearchReport() {}

    public static Optional<Exhibit> search(Results results, List<OutcomeTable.Row> outcomes) {
        Question.Search search = results.scenario().question().search();
        if (search == null) {
            return Optional.empty();
        }
        String name = results.scenario().variants().get(search.variant()).name();
        Function<String, Estimate> fresh = outcome ->
                OutcomeTable.find(outcomes, name, outcome).orElseThrow().estimate();
        Conclusion found = results.conclusion();
        String effort = "After " + found.getTrials() + " trials of " + search.replicates()
                + " replicate(s). The outcomes here and in all other tables are from fresh seeds.";
        return Optional.of(
                search instanceof Question.Solve solve
                        ? new Exhibit(
                                (found.getJumps() ? "No solution for " : "Solution for ") + name,
                                effort,
                                HEADINGS,
                                solution(results, solve, fresh))
                        : OptimumReport.of(results, (Question.Optimise) search, effort));
    }

    private static List<List<String>> solution(
            Results results, Question.Solve solve, Function<String, Estimate> fresh) {
        Conclusion found = results.conclusion();
        Estimate root = new Estimate(found.getParameters(0).getValue(), found.getLow(), found.getHigh());
        boolean reachesABound = root.low() < root.high()
                && (root.low() == solve.parameter().min()
                        || root.high() == solve.parameter().max());
        return List.of(
                row(
                        solve.parameter().name(),
                        root,
                        found.getJumps()
                                ? "the outcome jumps here"
                                : reachesABound ? "the interval reaches a bound" : ""),
                row(
                        solve.outcome(),
                        fresh.apply(solve.outcome()),
                        (found.getJumps() ? "NOT MET: jumps past " : "to equal ")
                                + (solve.reference() < 0
                                        ? Numbers.text(solve.target())
                                        : "that of "
                                                + results.scenario()
                                                        .variants()
                                                        .get(solve.reference())
                                                        .name())));
    }

    static List<String> row(String what, Estimate estimate, String verdict) {
        return List.of(what, estimate.show(estimate.mean()), estimate.interval(), verdict);
    }

    public static Optional<Exhibit> precision(Results results) {
        List<List<String>> rows = new ArrayList<>();
        for (int v = 0; v < results.scenario().variants().size(); v++) {
            Variant variant = results.scenario().variants().get(v);
            Simulation.Precision precision = variant.simulation().precision();
            if (precision != null) {
                // This is the interval that the stopping rule went by, which the table of outcomes may not show.
                OutcomeSample sample = OutcomeSample.of(results, v, precision.outcome());
                Estimate estimate = Estimate.of(variant, precision.outcome(), sample.values());
                double reached = estimate.relative(variant.simulation().replicates());
                rows.add(List.of(
                        variant.name(),
                        precision.outcome(),
                        Integer.toString(variant.simulation().replicates()),
                        Numbers.text(precision.relative()),
                        Numbers.text(Numbers.rounded(reached, 3)),
                        reached <= precision.relative()
                                ? Double.isNaN(estimate.low())
                                        ? "all equal; another value is no likelier than this"
                                        : "met"
                                : Double.isFinite(estimate.mean())
                                        ? "NOT MET at max_replicates"
                                        : "NOT MET: the mean is not finite"));
            }
        }
        return Optional.of(new Exhibit(
                "Precision",
                "The interval's reach on either side, as a share of the mean.",
                List.of("variant", "outcome", "replicates", "wanted", "reached", "verdict"),
                rows));
    }
}

package io.epiloop.analysis.internal.report;

import io.epiloop.analysis.Results;
import io.epiloop.analysis.internal.statistics.Difference;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.OutcomeSample;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Question;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Checks a search's answer against the replicates of the run itself, whose seed no trial has used. */
public final class SearchWarnings {
    /** The share of a range, at either end, that counts as its edge. */
    private static final double EDGE = 0.001;

    /** Three standard errors, in half-widths of a 95% interval. A correct solution seldom misses its target by more. */
    private static final double MOST_HALF_WIDTHS = 3 / Estimate.Z;

    private SearchWarnings() {}

    static List<String> of(Results results) {
        boolean isFrontier = results.conclusion().getFrontierCount() > 0;
        return Finding.of(results.scenario(), results.conclusion()).stream()
                .flatMap(finding -> {
                    String name = results.scenario()
                            .variants()
                            .get(finding.search().variant())
                            .name();
                    return of(results, finding).stream().map(warning -> isFrontier ? name + ": " + warning : warning);
                })
                .toList();
    }

    private static List<String> of(Results results, Finding finding) {
        Question.Search search = finding.search();
        List<String> warnings = new ArrayList<>();
        for (String outcome : outcomes(search)) {
            double[] values =
                    OutcomeSample.of(results, search.variant(), outcome).values();
            long undefined = Arrays.stream(values)
                    .filter(value -> !Double.isFinite(value))
                    .count();
            if (undefined > 0) {
                warnings.add(outcome + " is not a finite number in " + undefined + " of " + values.length
                        + " replicates at the point found, so its mean says nothing.");
            }
        }
        if (search instanceof Question.Solve solve && !results.conclusion().getJumps()) {
            checkSolution(results, solve, warnings);
        } else if (search instanceof Question.Optimise optimise) {
            checkOptimum(results, optimise, finding.conclusion(), warnings);
        }
        return warnings;
    }

    /** The outcomes that a search watches: that of its target or objective first, then those of its constraints. */
    public static List<String> outcomes(Question.Search search) {
        return search instanceof Question.Optimise optimise
                ? Stream.concat(
                                Stream.of(optimise.outcome()),
                                optimise.constraints().stream().map(Question.Constraint::outcome))
                        .distinct()
                        .toList()
                : List.of(((Question.Solve) search).outcome());
    }

    static boolean isAtAnEdge(Question.Range range, double value) {
        return value <= range.at(EDGE) || value >= range.at(1 - EDGE);
    }

    private static void checkSolution(Results results, Question.Solve solve, List<String> warnings) {
        Conclusion found = results.conclusion();
        Question.Range range = solve.parameter();
        if (found.getLow() == range.min() || found.getHigh() == range.max()) {
            warnings.add((found.getLow() < found.getHigh()
                            ? "The interval of " + range.name() + " reaches"
                            : range.name() + " lies at")
                    + " the edge of its range, " + rangeText(range)
                    + ", and may go on beyond it; widen the range if you can.");
        }
        OutcomeSample fresh = OutcomeSample.of(results, solve.variant(), solve.outcome());
        Estimate gap = solve.reference() < 0
                ? fresh.estimate().minus(solve.target())
                : Difference.ofVariants(fresh, OutcomeSample.of(results, solve.reference(), solve.outcome()))
                        .estimate();
        // The trials had an error of their own, which adds to that of the fresh replicates.
        double halfWidth = (gap.mean() > 0 ? gap.mean() - gap.low() : gap.high() - gap.mean())
                * Math.sqrt(1 + (double) fresh.size() / solve.replicates());
        if (halfWidth > 0 && Math.abs(gap.mean()) > MOST_HALF_WIDTHS * halfWidth) {
            warnings.add(
                    "On fresh seeds the mean of " + solve.outcome() + " misses its target by " + gap.show(gap.mean())
                            + " (" + gap.interval() + "), which is more than chance explains; raise solve.replicates.");
        }
    }

    private static void checkOptimum(
            Results results, Question.Optimise optimise, Conclusion found, List<String> warnings) {
        for (Question.Constraint constraint : optimise.constraints()) {
            OutcomeSample fresh = OutcomeSample.of(results, optimise.variant(), constraint.outcome());
            Estimate mean = OptimumReport.fresh(results, optimise, constraint.outcome(), constraint.statistic());
            if (!constraint.allows(mean.mean())) {
                boolean mayBeChance = constraint.allows(mean.low()) || constraint.allows(mean.high());
                warnings.add("The best point found breaks its bound: "
                        + constraint.statistic().of(constraint.outcome()) + " is "
                        + mean.show(mean.mean())
                        + (fresh.isRandom() ? " (" + mean.interval() + ") on fresh seeds" : "")
                        + ", and its " + (constraint.isUpper() ? "max" : "min") + " is "
                        + Numbers.text(constraint.bound())
                        + (mayBeChance
                                ? ". That may be chance; more replicates would tell."
                                : ". Widen the ranges or loosen the bound"
                                        + (fresh.isRandom() ? ", or raise optimise.replicates." : ".")));
            }
        }
        for (int i = 0; i < found.getParametersCount(); i++) {
            Question.Range range = optimise.parameters().get(i);
            double value = found.getParameters(i).getValue();
            // A schedule is expected to rest at its ends, as when no measure is in force.
            if (isAtAnEdge(range, value) && !optimise.settings().isPiece(range.name())) {
                warnings.add(range.name() + " = " + Numbers.text(value) + " is at the edge of its range, "
                        + rangeText(range) + ", so a better point may lie beyond it.");
            }
        }
    }

    private static String rangeText(Question.Range range) {
        return Numbers.text(range.min()) + " to " + Numbers.text(range.max());
    }
}

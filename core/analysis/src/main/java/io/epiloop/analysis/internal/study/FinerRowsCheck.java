package io.epiloop.analysis.internal.study;

import io.epiloop.analysis.internal.report.SearchWarnings;
import io.epiloop.analysis.internal.statistics.Difference;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.OutcomeSample;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.OutcomeFunction;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Outcomes see only the rows, so a search can win by putting a peak between two of them. This runs its winner again on finer rows.
 * Where there is no search, it does the same for the peaks of a few small variants without chance.
 */
public final class FinerRowsCheck {
    private static final Set<OutcomeFunction> PEAKS = Set.of(OutcomeFunction.PEAK);
    private static final Set<OutcomeFunction> OTHERS =
            Set.of(OutcomeFunction.PEAK_DAY, OutcomeFunction.SUM, OutcomeFunction.INTEGRAL, OutcomeFunction.MEAN);

    /** The relative changes that earn a warning. Sums over rows always move a little with the rows, and so do smooth peaks. */
    private static final double SEARCHED_PEAK = 0.001;

    private static final double SEARCHED_OTHER = 0.01;
    private static final double UNSEARCHED_PEAK = 0.005;

    private static final int MOST_UNSEARCHED_VARIANTS = 8;
    private static final int MOST_UNSEARCHED_TRANSITION_ROWS = 5000;
    private static final int SEED_NUMBER = -1;

    private FinerRowsCheck() {}

    /** The scenario has the parameters that were found. */
    public static List<String> warnings(Scenario scenario, Trials trials) {
        Question.Search search = scenario.question().search();
        if (search != null) {
            Variant winner = scenario.variants().get(search.variant());
            List<String> outcomes = SearchWarnings.outcomes(search).stream()
                    .filter(outcome -> uses(winner, outcome, PEAKS) || uses(winner, outcome, OTHERS))
                    .toList();
            return check(winner, outcomes, search, trials);
        }
        List<String> warnings = new ArrayList<>();
        for (Variant variant : scenario.variants()) {
            if (scenario.variants().size() <= MOST_UNSEARCHED_VARIANTS && isCheap(variant)) {
                List<String> peaks = variant.outcomes().proper().stream()
                        .filter(outcome -> uses(variant, outcome, PEAKS) && !uses(variant, outcome, OTHERS))
                        .toList();
                warnings.addAll(check(variant, peaks, null, trials));
            }
        }
        return warnings;
    }

    private static boolean isCheap(Variant variant) {
        return !variant.isRandom()
                && variant.model() instanceof CompartmentModel model
                && (long) model.transitions().size() * variant.simulation().reportDays().length
                        <= MOST_UNSEARCHED_TRANSITION_ROWS;
    }

    private static boolean uses(Variant variant, String outcome, Set<OutcomeFunction> functions) {
        return variant.outcomes().measuresOf(outcome).stream()
                .anyMatch(measure -> functions.contains(measure.function()));
    }

    private static List<String> check(
            Variant variant, List<String> outcomes, Question.@Nullable Search search, Trials trials) {
        // An external controller may learn from what it is asked, or answer otherwise the second time.
        boolean isExternal = variant.policies().stream().anyMatch(policy -> policy.external() != null);
        Optional<Variant> found = outcomes.isEmpty() || isExternal ? Optional.empty() : variant.withFinerRows();
        if (found.isEmpty()) {
            return List.of();
        }
        Variant finer = found.get();
        int replicates = search == null || !variant.isRandom() ? 1 : search.replicates();
        List<Integer> watched =
                outcomes.stream().map(variant.outcomes().names()::indexOf).toList();
        List<double[][]> values = trials.run(
                Stream.of(variant, finer)
                        .map(each ->
                                new Trials.Trial(() -> each.asTrial(trials.seed(SEED_NUMBER), replicates), watched))
                        .toList(),
                replicates,
                "checking on finer rows",
                0);
        List<String> warnings = new ArrayList<>();
        for (int i = 0; i < outcomes.size(); i++) {
            OutcomeSample coarse = new OutcomeSample(variant, outcomes.get(i), values.get(0)[i]);
            OutcomeSample fine = new OutcomeSample(finer, outcomes.get(i), values.get(1)[i]);
            if (matters(coarse, fine, search)) {
                warnings.add(warning(coarse, fine, search));
            }
        }
        return warnings;
    }

    /** The change must be beyond chance, and be either large enough or what breaks a bound. */
    private static boolean matters(OutcomeSample coarse, OutcomeSample fine, Question.@Nullable Search search) {
        Estimate change = new Difference(fine, coarse, true).forSearch();
        double threshold = search == null
                ? UNSEARCHED_PEAK
                : uses(coarse.variant(), coarse.outcome(), OTHERS) ? SEARCHED_OTHER : SEARCHED_PEAK;
        return (change.low() > 0 || change.high() < 0)
                && (Math.abs(change.mean())
                                > threshold * Math.abs(coarse.estimate().mean())
                        || breaksABound(coarse, fine, search));
    }

    private static boolean breaksABound(OutcomeSample coarse, OutcomeSample fine, Question.@Nullable Search search) {
        return search instanceof Question.Optimise optimise
                && optimise.constraints().stream()
                        .anyMatch(constraint -> constraint.outcome().equals(fine.outcome())
                                && constraint.allows(coarse.estimate().mean())
                                && !constraint.allows(fine.estimate().mean()));
    }

    private static String warning(OutcomeSample coarse, OutcomeSample fine, Question.@Nullable Search search) {
        Estimate before = coarse.estimate();
        Estimate after = fine.estimate();
        return "On a finer grid, with report_every "
                + Numbers.text(Numbers.rounded(fine.variant().simulation().reportEveryDays(), 6))
                + ", " + (fine.isRandom() ? "the mean of " : "") + fine.outcome()
                + (search == null ? " of " + fine.variant().name() : " at the point found")
                + " is " + after.show(after.mean()) + " and not " + before.show(before.mean())
                + (fine.isRandom() ? ", over the same " + fine.size() + " replicates" : "")
                + (breaksABound(coarse, fine, search) ? ", which breaks its bound" : "")
                + ". Outcomes see only the rows"
                + (search == null ? "" : ", and a search can exploit what lies between them")
                + "; lower report_every, and thin the files with outputs.every.";
    }
}

package io.epiloop.analysis.internal.study;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.internal.report.SearchWarnings;
import io.epiloop.analysis.internal.statistics.Difference;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.OutcomeSample;
import io.epiloop.analysis.internal.statistics.TailEstimates;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.internal.FinerRowsCheckState;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.OutcomeFunction;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.resolve.FinerRows;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Outcomes are computed from the reported rows alone, so a search can win by putting a peak between two rows. This check runs the
 * winner again on finer rows, and warns if an outcome changes. Without a search, it checks the peaks of up to 8 small deterministic
 * variants. Each variant that is checked takes one round of two trials.
 */
final class FinerRowsCheck implements Search {
    private static final Set<OutcomeFunction> PEAKS = Set.of(OutcomeFunction.PEAK);
    private static final Set<OutcomeFunction> ROW_STATISTICS =
            Set.of(OutcomeFunction.PEAK_DAY, OutcomeFunction.SUM, OutcomeFunction.INTEGRAL, OutcomeFunction.MEAN);

    /** The relative changes that cause a warning. Sums over rows and smooth peaks always change a little with the rows. */
    private static final double SEARCHED_PEAK = 0.001;

    private static final double SEARCHED_ROW_STATISTIC = 0.01;
    private static final double UNSEARCHED_PEAK = 0.005;

    private static final int MOST_UNSEARCHED_VARIANTS = 8;
    private static final int MOST_UNSEARCHED_TRANSITION_ROWS = 5000;

    /** The transitions times the finer rows of all variants together. It keeps the check short beside a plain run. */
    private static final int UNSEARCHED_WORK = 100_000;

    private static final List<Integer> ROUND_PARTS = List.of(200, 100, 50, 20, 10, 5, 4, 2);
    private static final int SEED_NUMBER = -1;

    /** The variant at a position, the same on finer rows, and the outcomes to compare. */
    private record Pair(int position, Variant coarse, Variant fine, List<String> outcomes) {}

    private final Scenario scenario;
    private final Question.@Nullable Search search;
    private final FinerRowsCheckState.Builder state;
    private Optional<Pair> next;

    /** The scenario has the parameters that were found. An empty state starts the check. */
    FinerRowsCheck(Scenario scenario, FinerRowsCheckState state) {
        this.scenario = scenario;
        this.search = scenario.question().search();
        this.state = state.toBuilder();
        this.next = firstPairFrom(state.getNextVariant());
    }

    @Override
    public Optional<TrialRound> ask() {
        long seed = Trials.seed(scenario, SEED_NUMBER);
        return next.map(pair -> {
            int replicates = search == null || !pair.coarse().isRandom() ? 1 : search.replicates();
            List<Integer> watched = Trials.positions(pair.coarse(), pair.outcomes());
            return new TrialRound(
                    Stream.of(pair.coarse(), pair.fine())
                            .map(variant -> new TrialRound.Trial(() -> variant.asTrial(seed, replicates), watched))
                            .toList(),
                    replicates,
                    "checking on finer rows",
                    0);
        });
    }

    @Override
    public void tell(List<double[][]> values) {
        Pair pair = next.orElseThrow();
        for (int i = 0; i < pair.outcomes().size(); i++) {
            String outcome = pair.outcomes().get(i);
            OutcomeSample coarse = new OutcomeSample(pair.coarse(), outcome, values.get(0)[i]);
            OutcomeSample fine = new OutcomeSample(pair.fine(), outcome, values.get(1)[i]);
            boolean breaksABound = breaksABound(pair.position(), coarse, fine);
            if (matters(coarse, fine, breaksABound)) {
                state.addWarnings(warning(coarse, fine, breaksABound));
            }
        }
        state.setNextVariant(pair.position() + 1);
        next = firstPairFrom(state.getNextVariant());
    }

    @Override
    public Conclusion conclusion() {
        return Conclusion.newBuilder().addAllWarnings(state.getWarningsList()).build();
    }

    @Override
    public ByteString save() {
        return state.build().toByteString();
    }

    private Optional<Pair> firstPairFrom(int first) {
        for (int position = first; position < scenario.variants().size(); position++) {
            Variant variant = scenario.variants().get(position);
            List<String> outcomes = outcomesToCheck(position);
            // An external controller may learn from what it is asked, or answer differently the second time.
            boolean isExternal = variant.policies().stream().anyMatch(policy -> policy.external() != null);
            Optional<Variant> fine = outcomes.isEmpty() || isExternal ? Optional.empty() : withFinerRows(variant);
            if (fine.isPresent()) {
                return Optional.of(new Pair(position, variant, fine.get(), outcomes));
            }
        }
        return Optional.empty();
    }

    private Optional<Variant> withFinerRows(Variant variant) {
        if (search != null) {
            return variant.withFinerRows();
        }
        long work = IntStream.range(0, scenario.variants().size())
                .filter(position -> !outcomesToCheck(position).isEmpty())
                .mapToLong(position -> transitionRows(scenario.variants().get(position)))
                .sum();
        return ROUND_PARTS.stream()
                .filter(parts -> parts * work <= UNSEARCHED_WORK)
                .findFirst()
                .flatMap(parts -> FinerRows.of(variant, parts));
    }

    private List<String> outcomesToCheck(int position) {
        Variant variant = scenario.variants().get(position);
        if (search != null) {
            return scenario.question().searchOf(position).stream()
                    .flatMap(own -> SearchWarnings.outcomes(own).stream())
                    .filter(outcome -> uses(variant, outcome, PEAKS) || uses(variant, outcome, ROW_STATISTICS))
                    .toList();
        }
        return scenario.variants().size() > MOST_UNSEARCHED_VARIANTS || !isCheap(variant)
                ? List.of()
                : variant.outcomes().proper().stream()
                        .filter(outcome -> uses(variant, outcome, PEAKS) && !uses(variant, outcome, ROW_STATISTICS))
                        .toList();
    }

    private static boolean isCheap(Variant variant) {
        return !variant.isRandom() && transitionRows(variant) <= MOST_UNSEARCHED_TRANSITION_ROWS;
    }

    /** The measure of a run's work. A network has no transitions to count, and is never cheap. */
    private static long transitionRows(Variant variant) {
        return variant.model() instanceof CompartmentModel model
                ? (long) Math.max(1, model.transitions().size())
                        * variant.simulation().reportDays().length
                : Long.MAX_VALUE;
    }

    private static boolean uses(Variant variant, String outcome, Set<OutcomeFunction> functions) {
        return variant.outcomes().measuresOf(outcome).stream()
                .anyMatch(measure -> functions.contains(measure.function()));
    }

    /** A change matters if chance cannot explain it, and it is either large or breaks a constraint. */
    private boolean matters(OutcomeSample coarse, OutcomeSample fine, boolean breaksABound) {
        Estimate change = new Difference(fine, coarse, true).forSearch();
        double threshold = search == null
                ? UNSEARCHED_PEAK
                : uses(coarse.variant(), coarse.outcome(), ROW_STATISTICS) ? SEARCHED_ROW_STATISTIC : SEARCHED_PEAK;
        return (change.low() > 0 || change.high() < 0)
                && (Math.abs(change.mean())
                                > threshold * Math.abs(coarse.estimate().mean())
                        || (breaksABound && !usesGradient()));
    }

    /** That method ends right on its bounds, so that the least change would break one. */
    private boolean usesGradient() {
        return search instanceof Question.Optimise optimise
                && optimise.settings().usesGradient();
    }

    private boolean breaksABound(int position, OutcomeSample coarse, OutcomeSample fine) {
        return scenario.question().searchOf(position).orElse(null) instanceof Question.Optimise optimise
                && optimise.constraints().stream()
                        .anyMatch(constraint -> constraint.outcome().equals(fine.outcome())
                                && keeps(constraint, coarse)
                                && !keeps(constraint, fine));
    }

    private static boolean keeps(Question.Constraint constraint, OutcomeSample sample) {
        return constraint.allows(
                TailEstimates.of(constraint.statistic(), sample.values()).mean());
    }

    private String warning(OutcomeSample coarse, OutcomeSample fine, boolean breaksABound) {
        Estimate before = coarse.estimate();
        Estimate after = fine.estimate();
        return "On a finer grid, with report_every "
                + Numbers.text(Numbers.rounded(fine.variant().simulation().reportEveryDays(), 6))
                + ", " + (fine.isRandom() ? "the mean of " : "") + fine.outcome()
                + (search == null || !scenario.question().frontier().isEmpty()
                        ? " of " + fine.variant().name()
                        : " at the point found")
                + " is " + after.show(after.mean()) + " and not " + before.show(before.mean())
                + (fine.isRandom() ? ", over the same " + fine.size() + " replicates" : "")
                + (breaksABound ? ", which breaks its bound" : "")
                + ". Outcomes see only the rows"
                + (search == null ? "" : ", and a search can exploit what lies between them")
                + "; lower report_every, and thin the files with outputs.every.";
    }
}

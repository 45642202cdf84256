package io.epiloop.analysis.internal.study;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.internal.statistics.Difference;
import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.analysis.internal.statistics.OutcomeSample;
import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.internal.RootSearchState;
import io.epiloop.protocol.internal.RootSearchState.Phase;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The search of {@code solve}: finds where the mean of an outcome meets its target. Each round is one trial, and all trials share
 * their random numbers. This class turns each trial into a gap, the mean less the target, and {@link GapSolver} chooses the next.
 */
final class RootSearch implements Search {
    /** For the forecast of the work that is left. */
    private static final int USUAL_TRIALS = 20;

    private final Scenario scenario;
    private final Question.Solve question;
    private final Variant variant;
    private final Trials trials;
    private final RootSearchState.Builder state;
    private final GapSolver solver;

    /** An empty state starts the search. */
    RootSearch(Scenario scenario, Question.Solve question, RootSearchState stored) {
        this.scenario = scenario;
        this.question = question;
        this.variant = scenario.variants().get(question.variant());
        this.trials = new Trials(variant, List.of(question.parameter().name()), List.of(question.outcome()));
        this.state = stored.toBuilder();
        if (state.getPhase() == Phase.PHASE_UNSPECIFIED) {
            state.setPhase(hasReference() ? Phase.REFERENCE : Phase.BOUNDS).setTarget(question.target());
        }
        this.solver = new GapSolver(question, state);
    }

    @Override
    public Optional<TrialRound> ask() {
        if (solver.hasEnded()) {
            return Optional.empty();
        }
        long seed = Trials.seed(scenario, 0);
        TrialRound.Trial trial = state.getPhase() == Phase.REFERENCE
                ? new Trials(reference(), List.of(), List.of(question.outcome()))
                        .at(Map.of(), seed, question.replicates())
                : trials.at(parameterAt(state.getNext()), seed, question.replicates());
        return Optional.of(new TrialRound(
                List.of(trial),
                question.replicates(),
                "solving, trial " + (state.getGapsCount() + 1),
                (long) question.replicates() * Math.max(1, USUAL_TRIALS - state.getGapsCount())));
    }

    @Override
    public void tell(List<double[][]> values) {
        double[] outcome = values.get(0)[0];
        if (state.getPhase() == Phase.REFERENCE) {
            state.addAllReference(Vectors.boxed(outcome))
                    .setTarget(QuantileSummary.of(outcome.clone()).mean())
                    .setPhase(Phase.BOUNDS);
            return;
        }
        Estimate gap = hasReference()
                ? new Difference(
                                new OutcomeSample(variant, question.outcome(), outcome),
                                new OutcomeSample(
                                        reference(), question.outcome(), Vectors.of(state.getReferenceList())),
                                true)
                        .forSearch()
                : Estimate.forSearch(variant, question.outcome(), outcome).minus(state.getTarget());
        if (!Double.isFinite(gap.mean())) {
            throw new SimulationException(
                    "solve: " + question.outcome() + " is not finite at " + describe(state.getNext()));
        }
        solver.tell(gap);
    }

    @Override
    public Conclusion conclusion() {
        double root = state.getRoot();
        Conclusion.Builder conclusion = Trials.conclusion(parameterAt(root))
                .setLow(question.parameter().at(state.getLow()))
                .setHigh(question.parameter().at(state.getHigh()));
        if (state.getPhase() == Phase.JUMPS) {
            conclusion
                    .setJumps(true)
                    .addWarnings((isRandom() ? "The mean of " : "") + question.outcome() + " jumps past its target of "
                            + Numbers.text(Numbers.rounded(state.getTarget(), 6)) + ": it is "
                            + describeOutcome(state.getLow()) + ", and " + describeOutcome(state.getHigh())
                            + ". No value there meets the target; the run uses the nearer side.");
        } else if (isRandom() && solver.gap(root).low() == solver.gap(root).high()) {
            conclusion
                    .setLow(Double.NaN)
                    .setHigh(Double.NaN)
                    .addWarnings("All " + question.replicates() + " replicates of the trial at " + describe(root)
                            + " agree, so the solution has no interval, and other values may do as well.");
        }
        return conclusion.build();
    }

    @Override
    public ByteString save() {
        return state.build().toByteString();
    }

    private boolean hasReference() {
        return question.reference() >= 0;
    }

    private Variant reference() {
        return scenario.variants().get(question.reference());
    }

    private boolean isRandom() {
        return variant.isRandom(question.outcome())
                || (hasReference() && reference().isRandom(question.outcome()));
    }

    private Map<String, Double> parameterAt(double position) {
        return Map.of(question.parameter().name(), question.parameter().at(position));
    }

    private String describe(double position) {
        return Trials.describe(parameterAt(position));
    }

    private String describeOutcome(double position) {
        Estimate outcome = solver.gap(position).minus(-state.getTarget());
        return outcome.show(outcome.mean()) + " at " + describe(position);
    }
}

package io.epiloop.analysis.internal.study;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.epiloop.analysis.Span;
import io.epiloop.analysis.Study;
import io.epiloop.analysis.internal.fit.FitPointsMessage;
import io.epiloop.analysis.internal.statistics.StoppingRule;
import io.epiloop.protocol.internal.FinerRowsCheckState;
import io.epiloop.protocol.internal.FitState;
import io.epiloop.protocol.internal.RootSearchState;
import io.epiloop.protocol.internal.StudyState;
import io.epiloop.protocol.internal.StudyState.Phase;
import io.epiloop.scenario.Question;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.FitPoints;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Study} as a state machine. Its driver calls {@link #ask}, does that step, calls {@link #tell}, and repeats. Between any
 * two calls the study can be saved, and resumed in another process. It is not thread-safe.
 *
 * <p>{@code ask} and {@code tell} throw a {@link io.epiloop.engine.SimulationException} if a search cannot succeed.
 */
public final class ResumableStudy {
    /** Raise it whenever a state that an earlier release has stored would be misread. */
    private static final int STATE_VERSION = 1;

    /**
     * The results of the round that is told. The study reads only that round's tasks, but from replicate 0: a precision depends on
     * all of a variant's replicates so far.
     */
    @FunctionalInterface
    public interface WatchedOutcomes {
        /** As {@link Study.Lab#values}. */
        double[] values(int task, int outcome, int count);
    }

    private final StudyState.Builder state;

    /** After a fit, its variants have the posterior. */
    private Scenario scenario;

    /** Built from the state on first use, like {@link #variants}. */
    private @Nullable Search search;

    private @Nullable List<Variant> variants;

    private ResumableStudy(Scenario scenario, StudyState.Builder state) {
        this.scenario = state.hasPosterior() ? with(scenario, FitPointsMessage.read(state.getPosterior())) : scenario;
        this.state = state;
    }

    private static Scenario with(Scenario scenario, FitPoints posterior) {
        return scenario.with(scenario.variants().stream()
                .map(variant -> variant.withPoints(posterior))
                .toList());
    }

    private static Phase afterFit(Scenario scenario) {
        return scenario.question().search() == null ? Phase.FINER_ROWS_CHECK : Phase.SEARCH;
    }

    /** The scenario with variants that can run. Empty while its fit goes on. */
    public Optional<Scenario> fitted() {
        return state.getPhase() == Phase.FIT ? Optional.empty() : Optional.of(scenario);
    }

    public static ResumableStudy start(Scenario scenario) {
        Phase first = scenario.hasFit() ? Phase.FIT : afterFit(scenario);
        ResumableStudy study = new ResumableStudy(
                scenario, StudyState.newBuilder().setVersion(STATE_VERSION).setPhase(first));
        study.leaveEndedSearches();
        return study;
    }

    /** Goes on from what {@link #save} returned. Empty if this release cannot read that, so that the study has to start again. */
    public static Optional<ResumableStudy> resume(Scenario scenario, byte[] saved) {
        try {
            return Optional.of(StudyState.parseFrom(saved))
                    .filter(state -> state.getVersion() == STATE_VERSION)
                    .map(state -> new ResumableStudy(scenario, state.toBuilder()));
        } catch (InvalidProtocolBufferException e) {
            return Optional.empty();
        }
    }

    public byte[] save() {
        if (search != null) {
            state.setSearch(search.save());
        }
        return state.build().toByteArray();
    }

    /** The current step. Asking changes nothing, so it can be repeated. */
    public StudyStep ask() {
        return switch (state.getPhase()) {
            case FIT, SEARCH, FINER_ROWS_CHECK -> new StudyStep.Simulate(trialRound());
            case ANNOUNCE_FOUND -> new StudyStep.Found(state.getConclusion());
            case VARIANTS -> new StudyStep.Simulate(variantRound());
            case ANNOUNCE_SETTLED -> new StudyStep.Settled(state.getConclusion());
            default -> new StudyStep.Finished(state.getConclusion());
        };
    }

    /** Reports that the current step is done, and moves on to the next. */
    public void tell(WatchedOutcomes outcomes) {
        switch (state.getPhase()) {
            case FIT, SEARCH, FINER_ROWS_CHECK -> tellTrials(outcomes);
            case ANNOUNCE_FOUND -> beginVariants();
            case VARIANTS -> tellVariants(outcomes);
            default -> state.setPhase(Phase.FINISHED);
        }
    }

    private Search search() {
        if (search == null) {
            try {
                search = readSearch(state.getSearch());
            } catch (InvalidProtocolBufferException e) {
                throw new IllegalStateException("the stored state of the search is damaged", e);
            }
        }
        return search;
    }

    /** Each kind of search is registered here. Empty bytes start it. */
    private Search readSearch(ByteString saved) throws InvalidProtocolBufferException {
        if (state.getPhase() == Phase.FIT) {
            return new FitSearch(scenario, FitState.parseFrom(saved));
        }
        Question.Search question = scenario.question().search();
        if (state.getPhase() == Phase.SEARCH && question instanceof Question.Solve solve) {
            return new RootSearch(scenario, solve, RootSearchState.parseFrom(saved));
        }
        if (state.getPhase() == Phase.SEARCH && question instanceof Question.Optimise optimise) {
            return Optimisations.read(scenario, optimise, saved);
        }
        return new FinerRowsCheck(scenario.with(variants()), FinerRowsCheckState.parseFrom(saved));
    }

    private Study.Round trialRound() {
        TrialRound round = search().ask().orElseThrow();
        List<Study.Task> tasks = new ArrayList<>();
        for (TrialRound.Trial trial : round.trials()) {
            int id = scenario.variants().size() + state.getTrials() + tasks.size();
            tasks.add(new Study.Task(id, trial.variant(), new Span(0, round.replicates()), trial.watched(), true));
        }
        long replicatesLeft =
                (long) round.replicates() * tasks.size() + round.replicatesAfter() + scenario.replicates();
        return new Study.Round(tasks, round.stage(), replicatesLeft);
    }

    private void tellTrials(WatchedOutcomes outcomes) {
        List<Study.Task> tasks = trialRound().tasks();
        int valuesEach = search().ask().orElseThrow().valuesEach();
        search().tell(tasks.stream()
                .map(task -> task.watched().stream()
                        .map(outcome -> outcomes.values(
                                task.id(), outcome, valuesEach * task.span().count()))
                        .toArray(double[][]::new))
                .toList());
        state.setTrials(state.getTrials() + tasks.size());
        leaveEndedSearches();
    }

    /** Moves from the fit to the search, to the check and to the variants, as soon as each asks for no more trials. */
    private void leaveEndedSearches() {
        if (state.getPhase() == Phase.FIT
                && search() instanceof FitSearch fit
                && fit.ask().isEmpty()) {
            scenario = with(scenario, fit.posterior());
            concludeSearch();
            state.setPosterior(FitPointsMessage.of(fit.posterior()))
                    .setFitTrials(state.getTrials())
                    .setPhase(afterFit(scenario));
        }
        if (state.getPhase() == Phase.SEARCH && search().ask().isEmpty()) {
            concludeSearch();
            state.getConclusionBuilder().setTrials(state.getTrials() - state.getFitTrials());
            state.setPhase(Phase.FINER_ROWS_CHECK);
        }
        if (state.getPhase() == Phase.FINER_ROWS_CHECK && search().ask().isEmpty()) {
            concludeSearch();
            if (state.getTrials() > 0) {
                state.setPhase(Phase.ANNOUNCE_FOUND);
            } else {
                beginVariants();
            }
        }
    }

    private void concludeSearch() {
        state.mergeConclusion(search().conclusion()).clearSearch();
        search = null;
    }

    /** With the parameters that the search has found. Not to be called before it has ended. */
    private List<Variant> variants() {
        if (variants == null) {
            variants = Study.concluded(scenario, state.getConclusion()).variants();
        }
        return variants;
    }

    private void beginVariants() {
        variants()
                .forEach(variant -> state.addReplicatesBuilder()
                        .setWanted(variant.simulation().replicates()));
        state.setPhase(Phase.VARIANTS);
    }

    private Study.Round variantRound() {
        List<Study.Task> tasks = new ArrayList<>();
        for (int position = 0; position < state.getReplicatesCount(); position++) {
            StudyState.Replicates replicates = state.getReplicates(position);
            if (replicates.getWanted() > replicates.getDone()) {
                Variant variant = variants().get(position);
                Simulation.Precision precision = variant.simulation().precision();
                List<String> watched = precision == null ? List.of() : List.of(precision.outcome());
                Span span = new Span(replicates.getDone(), replicates.getWanted() - replicates.getDone());
                tasks.add(new Study.Task(position, () -> variant, span, Trials.positions(variant, watched), false));
            }
        }
        return new Study.Round(
                tasks,
                state.getReplicates(0).getDone() == 0 ? "" : "adding replicates for the precision",
                tasks.stream().mapToLong(task -> task.span().count()).sum());
    }

    private void tellVariants(WatchedOutcomes outcomes) {
        for (Study.Task task : variantRound().tasks()) {
            int done = task.span().end();
            int wanted = task.watched().isEmpty()
                    ? done
                    : StoppingRule.replicatesWanted(
                            task.variant().get(),
                            outcomes.values(task.id(), task.watched().get(0), done));
            state.getReplicatesBuilder(task.id()).setDone(done).setWanted(wanted);
        }
        if (!variantRound().tasks().isEmpty()) {
            return;
        }
        if (scenario.hasPrecision()) {
            state.getReplicatesList()
                    .forEach(replicates -> state.getConclusionBuilder().addReplicates(replicates.getDone()));
        }
        state.setPhase(scenario.hasPrecision() ? Phase.ANNOUNCE_SETTLED : Phase.FINISHED);
    }
}

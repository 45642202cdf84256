package io.epiloop.analysis.internal.study;

import com.google.protobuf.ByteString;
import io.epiloop.analysis.internal.fit.FitFile;
import io.epiloop.analysis.internal.fit.FitSummary;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.FittedEnsemble;
import io.epiloop.inference.internal.filter.FilterResult;
import io.epiloop.inference.internal.filter.HistoryLayout;
import io.epiloop.inference.internal.sampler.TemperedSampler;
import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.internal.FitState;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.FitPoints;
import io.epiloop.scenario.internal.resolve.FittedPast;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rounds of a fit. Each is one trial, whose replicates are particle filters. The sampler's rounds come first, unless an earlier
 * fit is reused. The last round runs each draw's filter once more, and takes one history from it.
 */
public final class FitSearch implements Search {
    /**
     * Variants are tried on their past before the fit, up to so many people in all, with a slot counting as ten. A server does that in scenario-service,
     * which has no room for more. Any others fail in the same way, but only after the fit.
     */
    private static final int MOST_SIZE_CHECKED = 200_000;

    private static final int MOST_VARIANTS_CHECKED = 200;

    /** A solver's last digits may follow the order of a scenario's sections. */
    private static final double SAME_LIKELIHOOD = 1e-6;

    private final Variant bare;
    private final Variant past;
    private final List<String> names;
    private final TemperedSampler sampler;
    private Conclusion.@Nullable Fit found;
    private @Nullable FitPoints posterior;

    /** An empty state starts the fit. */
    FitSearch(Scenario scenario, FitState state) {
        bare = FittedPast.toFit(scenario);
        past = bare.fittedPast();
        names = past.draws().stream().map(Draw::name).toList();
        sampler = new TemperedSampler(past, Trials.seed(scenario, Integer.MIN_VALUE), state.getSampler());
        found = state.hasFound() ? state.getFound() : null;
        if (!state.hasSampler() && found == null) {
            int size = past.model() instanceof NetworkModel network
                    ? network.population()
                    : 10 * past.model().slotCount();
            scenario.variants().stream()
                    .limit(Math.min(MOST_VARIANTS_CHECKED, MOST_SIZE_CHECKED / size))
                    .forEach(FittedEnsemble::checkTakeOver);
            byte[] reused = past.origin().fit().reused();
            found = reused == null ? null : FitFile.read(reused, past);
        }
    }

    /** Why the fit could not start, if that can be told without simulating. */
    public static Optional<String> obstacle(Scenario scenario) {
        try {
            var unused = new FitSearch(scenario, FitState.getDefaultInstance());
            return Optional.empty();
        } catch (SimulationException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    /**
     * What a fit is expected to run.
     *
     * @param particles of each filter; 0 if the fit chooses them as it goes
     */
    public record Work(Variant past, long filters, int particles) {}

    /** For a scenario that has no {@link #obstacle}. */
    public static Work work(Scenario scenario) {
        FitSearch search = new FitSearch(scenario, FitState.getDefaultInstance());
        TemperedSampler sampler = search.sampler;
        return search.found != null
                ? new Work(search.past, search.found.getKeysCount(), search.found.getParticles())
                : new Work(
                        search.past,
                        sampler.filtersLeft() + search.past.origin().fit().draws(),
                        sampler.choosesParticles() ? 0 : sampler.particles());
    }

    @Override
    public Optional<TrialRound> ask() {
        if (posterior != null) {
            return Optional.empty();
        }
        if (found == null) {
            return round(
                    FitPoints.Purpose.LIKELIHOOD,
                    sampler.particles(),
                    FilterResult.VALUES,
                    sampler.ask(),
                    sampler.stage(),
                    sampler.filtersLeft());
        }
        return round(
                FitPoints.Purpose.HISTORY,
                found.getParticles(),
                layout(found).size(),
                draws(found),
                "fitting: drawing the histories",
                0);
    }

    private Optional<TrialRound> round(
            FitPoints.Purpose purpose,
            int particles,
            int valuesEach,
            List<FitPoints.Point> points,
            String stage,
            long left) {
        Variant trial = bare.withPoints(new FitPoints(purpose, names, particles, valuesEach, 0, points));
        return Optional.of(new TrialRound(
                List.of(new TrialRound.Trial(() -> trial, List.of(0))), points.size(), valuesEach, stage, left));
    }

    private HistoryLayout layout(Conclusion.Fit drawn) {
        return HistoryLayout.of(past.origin().fit(), drawn.getParticles(), drawn.getKeysCount());
    }

    private static List<FitPoints.Point> draws(Conclusion.Fit drawn) {
        return IntStream.range(0, drawn.getKeysCount())
                .mapToObj(draw -> new FitPoints.Point(
                        drawn.getParametersList().stream()
                                .mapToDouble(parameter -> parameter.getDraws(draw))
                                .toArray(),
                        drawn.getKeys(draw)))
                .toList();
    }

    @Override
    public void tell(List<double[][]> values) {
        double[] told = values.get(0)[0];
        if (found == null) {
            sampler.tell(FilterResult.allOf(told));
            found = sampler.isDone() ? FitSummary.of(past, sampler) : null;
            return;
        }
        HistoryLayout layout = layout(found);
        List<FitPoints.Point> draws = new ArrayList<>(draws(found));
        for (int draw = 0; draw < draws.size(); draw++) {
            double expected = found.getLogLikelihoods(draw);
            if (!(Math.abs(layout.logLikelihood(told, draw) - expected)
                    <= SAME_LIKELIHOOD * (1 + Math.abs(expected)))) {
                throw FitFile.differs(
                        "the model, its schedules or the data give its draws another likelihood than they had"
                                + (past.model() instanceof NetworkModel
                                        ? ", as does another seed for a network's graph"
                                        : ""));
            }
            draws.set(draw, layout.withHistory(draws.get(draw), told, draw));
        }
        posterior = new FitPoints(FitPoints.Purpose.FORECAST, names, found.getParticles(), 1, 0, draws);
        found = FitSummary.completed(past, found, layout, told);
    }

    /** Once it has ended. */
    FitPoints posterior() {
        return Objects.requireNonNull(posterior);
    }

    @Override
    public Conclusion conclusion() {
        return Conclusion.newBuilder().setFit(Objects.requireNonNull(found)).build();
    }

    @Override
    public ByteString save() {
        return (found == null
                        ? FitState.newBuilder().setSampler(sampler.save())
                        : FitState.newBuilder().setFound(found))
                .build()
                .toByteString();
    }
}

package io.epiloop.inference.internal.filter;

import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.ParticleSets;
import io.epiloop.engine.internal.ProgressListener;
import io.epiloop.engine.internal.Watched;
import io.epiloop.engine.internal.loop.Particles;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.fit.FitPoints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Runs the filters of a batch, whose replicates are {@link FitPoints}. */
public final class FilterBatch {
    /** Small filters run side by side up to this many particles. That fills the lanes, and spreads the cost of setting up. */
    private static final int PARTICLES_SIDE_BY_SIDE = 2048;

    private static final int SLOTS_SIDE_BY_SIDE = 1 << 20;

    private final Variant past;
    private final Fit fit;
    private final FitPoints given;
    private final ParticleSets sets;
    private final ProgressListener progress;

    /** The variant has points for {@link FitPoints.Purpose#LIKELIHOOD} or {@link FitPoints.Purpose#HISTORY}. */
    public FilterBatch(Variant variant, Controller controller, EngineOptions options) {
        past = variant.fittedPast();
        fit = past.origin().fit();
        given = Objects.requireNonNull(variant.origin().points());
        sets = new ParticleSets(past, controller, options);
        progress = Watched.listenerOf(options);
    }

    /** The {@link FitPoints#valuesEach} numbers of each replicate, one after another. */
    public double[] run(int first, int count) {
        int room = Math.min(
                PARTICLES_SIDE_BY_SIDE, SLOTS_SIDE_BY_SIDE / past.model().slotCount());
        int together = sets.canMixPoints() ? Math.max(1, room / given.particles()) : 1;
        double[] values = new double[count * given.valuesEach()];
        for (int done = 0; done < count; done += together) {
            List<FitPoints.Point> points = given.of(first + done, Math.min(together, count - done));
            double[] own;
            try {
                own = run(
                        points,
                        first + done,
                        each -> sets.of(
                                points.stream().map(FitPoints.Point::values).toList(), each));
            } catch (SimulationException e) {
                throw blame(points, first + done, e);
            }
            System.arraycopy(own, 0, values, done * given.valuesEach(), own.length);
        }
        return values;
    }

    private double[] run(List<FitPoints.Point> points, int first, IntFunction<Particles> particles) {
        boolean wantsHistories = given.purpose() == FitPoints.Purpose.HISTORY;
        ParticleFilter filter = new ParticleFilter(fit, particles.apply(given.particles()), points, given.particles());
        List<FilterResult> results = filter.run(wantsHistories, share -> progress.advanced(share * points.size()));
        if (!wantsHistories) {
            return results.stream()
                    .flatMapToDouble(result -> Arrays.stream(result.values()))
                    .toArray();
        }
        HistoryLayout layout = HistoryLayout.of(fit, given);
        double[] values = new double[points.size() * layout.size()];
        List<FitPoints.Point> histories = new ArrayList<>();
        for (int i = 0; i < points.size(); i++) {
            FitPoints.Point point = points.get(i);
            // Draws that share a filter pick their histories from it independently.
            int[] lineage = layout.lineageLength() > 0 && results.get(i).isAlive()
                    ? filter.lineage(i, SplitMix.uniform(SplitMix.key(~point.key(), first + i)))
                    : new int[0];
            histories.add(new FitPoints.Point(point.values(), point.key(), lineage, 0));
            values[i * layout.size() + HistoryLayout.LIKELIHOOD] =
                    results.get(i).logLikelihood();
            for (int row = 0; row < lineage.length; row++) {
                values[i * layout.size() + HistoryLayout.LINEAGE + row] = lineage[row];
            }
        }
        predict(histories, first, particles.apply(1), layout, values);
        return values;
    }

    /** Repeats each history, lets it run on with no feedback, and draws what might be observed. */
    private void predict(
            List<FitPoints.Point> histories, int first, Particles particles, HistoryLayout layout, double[] values) {
        int count = histories.size();
        int[] own = IntStream.range(0, count).toArray();
        List<ObservedStream> streams = fit.observations().stream()
                .limit(layout.streams())
                .map(observation -> new ObservedStream(observation, count))
                .toList();
        int[] places = layout.streamStarts().clone();
        SplitMix random = new SplitMix();
        particles.advance(own, keys(histories, first, -1), 0);
        streams.forEach(stream -> stream.start(particles));
        for (int row = 0; row < fit.days().length; row++) {
            particles.advance(own, keys(histories, first, row), fit.days()[row]);
            for (int i = 0; row == fit.fittedRows() - 1 && i < count; i++) {
                int history = i;
                values[i * layout.size() + HistoryLayout.CHECKSUM] =
                        Particles.checksum(past, slot -> particles.column(slot)[history]);
            }
            for (int s = 0; s < streams.size(); s++) {
                if (fit.observations().get(s).hasRow()[row]) {
                    streams.get(s).measure(particles);
                    for (int i = 0; i < count; i++) {
                        random.at(SplitMix.key(SplitMix.key(~histories.get(i).key(), ~(first + i)), places[s]));
                        values[i * layout.size() + places[s]] = streams.get(s).sample(row, fit.days()[row], i, random);
                    }
                    places[s]++;
                }
            }
        }
    }

    private long[] keys(List<FitPoints.Point> histories, int first, int row) {
        return IntStream.range(0, histories.size())
                .mapToLong(i -> Particles.key(
                        histories.get(i).key(),
                        row,
                        row < fit.fittedRows() ? histories.get(i).particleAt(row) : first + i))
                .toArray();
    }

    /** Runs the points one at a time, to name the one that fails. */
    private SimulationException blame(List<FitPoints.Point> points, int first, SimulationException failure) {
        for (int i = 0; i < points.size(); i++) {
            double[] point = points.get(i).values();
            try {
                var unused = run(points.subList(i, i + 1), first + i, each -> sets.plain(point, each));
            } catch (SimulationException e) {
                String cause = String.valueOf(e.getMessage()).replaceFirst("^replicate \\d+, ", "");
                return new SimulationException(
                        point.length == 0
                                ? cause
                                : "the fit tried " + describe(point) + ", and failed on " + cause
                                        + ". Choose priors within which every value is allowed");
            }
        }
        return failure;
    }

    private String describe(double[] point) {
        return IntStream.range(0, point.length)
                .mapToObj(i -> given.parameters().get(i) + " = " + Numbers.text(Numbers.rounded(point[i], 4)))
                .collect(Collectors.joining(", "));
    }
}

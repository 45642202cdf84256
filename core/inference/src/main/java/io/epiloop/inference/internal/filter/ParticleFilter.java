package io.epiloop.inference.internal.filter;

import io.epiloop.engine.internal.loop.Particles;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.fit.FitPoints;
import io.epiloop.scenario.internal.fit.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * The bootstrap particle filter (Gordon, Salmond and Smith, 1993), for several points side by side. Each point's result is a pure
 * function of its values, its key and the number of particles. With one particle of a deterministic model, it is the plain likelihood.
 */
final class ParticleFilter {
    private final Fit fit;
    private final Particles particles;
    private final List<FitPoints.Point> points;
    private final int each;
    private final List<ObservedStream> streams;
    private final SystematicResampler resampler;
    private final double[] logWeights;
    private final int[] ancestors;
    private final long[] keys;
    private final double[] logLikelihoods;
    private final int[] fatalCells;

    /** For each fitted row, the ancestors of the particles that ran towards it. */
    private final List<int[]> genealogy = new ArrayList<>();

    private int row = -1;

    ParticleFilter(Fit fit, Particles particles, List<FitPoints.Point> points, int each) {
        int count = points.size() * each;
        this.fit = fit;
        this.particles = particles;
        this.points = points;
        this.each = each;
        streams = fit.observations().stream()
                .map(observation -> new ObservedStream(observation, count))
                .toList();
        resampler = new SystematicResampler(each);
        logWeights = new double[count];
        ancestors = IntStream.range(0, count).toArray();
        keys = new long[count];
        logLikelihoods = new double[points.size()];
        fatalCells = new int[points.size()];
        Arrays.fill(fatalCells, -1);
    }

    /** @param progress told the share of the rows that each step adds */
    List<FilterResult> run(boolean keepsGenealogy, DoubleConsumer progress) {
        renewKeys();
        particles.advance(ancestors, keys, 0);
        streams.forEach(stream -> stream.start(particles));
        for (row = 0; row < fit.fittedRows() && Arrays.stream(fatalCells).anyMatch(cell -> cell < 0); row++) {
            if (keepsGenealogy) {
                genealogy.add(ancestors.clone());
            }
            renewKeys();
            particles.advance(ancestors, keys, fit.days()[row]);
            weigh();
            resample();
            progress.accept(1.0 / fit.fittedRows());
        }
        return IntStream.range(0, points.size())
                .mapToObj(point -> new FilterResult(logLikelihoods[point], fatalCells[point]))
                .toList();
    }

    private void renewKeys() {
        for (int point = 0; point < points.size(); point++) {
            long filter = points.get(point).key();
            for (int i = 0; i < each; i++) {
                keys[point * each + i] = Particles.key(filter, row, i);
            }
        }
    }

    private void weigh() {
        Arrays.fill(logWeights, 0);
        for (int i = 0; i < streams.size(); i++) {
            Observation observation = fit.observations().get(i);
            ObservedStream stream = streams.get(i);
            stream.reorder(ancestors);
            if (observation.hasRow()[row]) {
                stream.measure(particles);
            }
            if (!Double.isNaN(observation.values()[row])) {
                stream.weigh(row, fit.days()[row], logWeights);
                noteDeaths(row * streams.size() + i);
            }
        }
    }

    private void noteDeaths(int cell) {
        for (int point = 0; point < points.size(); point++) {
            int survivor = 0;
            while (fatalCells[point] < 0
                    && survivor < each
                    && logWeights[point * each + survivor] == Double.NEGATIVE_INFINITY) {
                survivor++;
            }
            if (survivor == each) {
                fatalCells[point] = cell;
                logLikelihoods[point] = Double.NEGATIVE_INFINITY;
            }
        }
    }

    private void resample() {
        for (int point = 0; point < points.size(); point++) {
            if (fatalCells[point] < 0) {
                logLikelihoods[point] += resampler.weigh(logWeights, point * each);
                resampler.resample(
                        SplitMix.uniform(Particles.key(points.get(point).key(), row, -1)), ancestors, point * each);
            }
        }
    }

    /**
     * After a run that kept its genealogy and in which the point's filter lived: picks one of its last particles by weight, and returns
     * where that particle's ancestors were on the way to each row.
     */
    int[] lineage(int point, double uniform) {
        resampler.weigh(logWeights, point * each);
        int position = point * each + resampler.pick(uniform);
        int[] lineage = new int[genealogy.size()];
        for (int back = lineage.length - 1; back >= 0; back--) {
            lineage[back] = position - point * each;
            position = genealogy.get(back)[position];
        }
        return lineage;
    }
}

package io.epiloop.scenario.internal.fit;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Values of the fitted parameters, one point for each replicate of a variant. Replicates beyond the last point go round again.
 *
 * @param parameters the names of the values in each point
 * @param particles of each filter
 * @param valuesEach how many numbers a replicate reports in place of its outcomes; 1 for a forecast
 * @param first the replicate that has the first point
 */
public record FitPoints(
        Purpose purpose, List<String> parameters, int particles, int valuesEach, long first, List<Point> points) {
    public enum Purpose {
        /** A replicate is a particle filter, and reports the likelihood. */
        LIKELIHOOD,

        /** A replicate is a particle filter, and reports one of its histories with the data that this predicts. */
        HISTORY,

        /** A replicate repeats its point's history, and then goes on under the variant. */
        FORECAST
    }

    /**
     * The parameters of one replicate.
     *
     * @param key what all random numbers of its filter follow from
     * @param lineage for a forecast, the history's particle on the way to each fitted row; empty if the filter had only one
     * @param checksum for a forecast, that of the state in which the history ends
     */
    public record Point(double[] values, long key, int[] lineage, double checksum) {
        public Point(double[] values, long key) {
            this(values, key, new int[0], 0);
        }

        /** Row −1 stands for the events of day 0, after which nothing is resampled. */
        public int particleAt(int row) {
            return lineage.length == 0 ? 0 : lineage[Math.max(0, row)];
        }
    }

    /** The points of the replicates [from, from + count). */
    public List<Point> of(int from, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> points.get(Math.floorMod((long) from + i - first, points.size())))
                .toList();
    }

    /** Only what those replicates need. */
    public FitPoints slice(int from, int count) {
        return new FitPoints(
                purpose, parameters, particles, valuesEach, from, of(from, Math.min(count, points.size())));
    }

    /** The same points, dealt out from another one on. */
    public FitPoints rotated(long places) {
        return new FitPoints(purpose, parameters, particles, valuesEach, Math.floorMod(places, points.size()), points);
    }
}

package io.epiloop.inference.internal.filter;

import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.fit.FitPoints;
import io.epiloop.scenario.internal.fit.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The numbers that one history reports: the likelihood of its filter, its checksum, its lineage, and then for each of the first
 * streams a value that might be observed at each of its rows.
 *
 * @param lineageLength 0 if a filter has one particle
 * @param streamStarts where the predictions of each of those streams begin, and last the number of all values
 */
public record HistoryLayout(int lineageLength, int[] streamStarts) {
    static final int LIKELIHOOD = 0;
    static final int CHECKSUM = 1;
    static final int LINEAGE = 2;

    /** The predictions of all draws are in memory together, and their bands travel in one Kafka record. */
    private static final int MOST_PREDICTIONS = 8_000_000;

    private static final int MOST_PREDICTED_ROWS = 8000;

    public static HistoryLayout of(Fit fit, int particles, int draws) {
        int lineageLength = particles > 1 ? fit.fittedRows() : 0;
        List<Integer> starts = new ArrayList<>(List.of(LINEAGE + lineageLength));
        int rows = 0;
        for (Observation observation : fit.observations()) {
            rows += rowsOf(observation).length;
            if (rows > Math.min(MOST_PREDICTED_ROWS, MOST_PREDICTIONS / draws)) {
                break;
            }
            starts.add(starts.get(0) + rows);
        }
        return new HistoryLayout(
                lineageLength, starts.stream().mapToInt(start -> start).toArray());
    }

    /** That of a batch, which knows only how many values it is to report. */
    static HistoryLayout of(Fit fit, FitPoints points) {
        HistoryLayout most = of(fit, points.particles(), 1);
        return new HistoryLayout(
                most.lineageLength,
                Arrays.stream(most.streamStarts)
                        .filter(start -> start <= points.valuesEach())
                        .toArray());
    }

    public static int[] rowsOf(Observation observation) {
        return IntStream.range(0, observation.hasRow().length)
                .filter(row -> observation.hasRow()[row])
                .toArray();
    }

    public int streams() {
        return streamStarts.length - 1;
    }

    public int size() {
        return streamStarts[streams()];
    }

    public double logLikelihood(double[] histories, int draw) {
        return histories[draw * size() + LIKELIHOOD];
    }

    public FitPoints.Point withHistory(FitPoints.Point point, double[] histories, int draw) {
        int first = draw * size();
        return new FitPoints.Point(
                point.values(),
                point.key(),
                IntStream.range(0, lineageLength)
                        .map(row -> (int) histories[first + LINEAGE + row])
                        .toArray(),
                histories[first + CHECKSUM]);
    }

    /** Of all draws, for one of a stream's own rows. */
    public double[] predictions(double[] histories, int stream, int ownRow) {
        return IntStream.range(0, histories.length / size())
                .mapToDouble(draw -> histories[draw * size() + streamStarts[stream] + ownRow])
                .toArray();
    }
}

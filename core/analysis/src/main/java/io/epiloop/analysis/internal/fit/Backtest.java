package io.epiloop.analysis.internal.fit;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.inference.internal.filter.HistoryLayout;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.fit.Observation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Scores the forecast of the values that a fit has held back, as the forecast hubs do. */
final class Backtest {
    /** One less the share that each central interval holds. */
    private static final double[] ALPHAS = {0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};

    private static final int BASELINE_PATHS = 4000;

    private Backtest() {}

    /** Bracher, Ray, Gneiting and Reich, "Evaluating epidemic forecasts in an interval format", 2021. Lower is better. */
    static double weightedIntervalScore(Sample forecast, double observed) {
        double sum = Math.abs(observed - forecast.quantile(0.5)) / 2;
        for (double alpha : ALPHAS) {
            double low = forecast.quantile(alpha / 2);
            double high = forecast.quantile(1 - alpha / 2);
            sum += alpha / 2 * (high - low) + Math.max(0, low - observed) + Math.max(0, observed - high);
        }
        return sum / (ALPHAS.length + 0.5);
    }

    /**
     * Empty if the stream has no value on one side of the last fitted day. The baseline is flat: a random walk from the last fitted
     * value, whose steps are the past changes from one value to the next, with either sign.
     *
     * @param forecasts for each of the stream's own rows
     */
    static Optional<Conclusion.Fit.Score> score(Fit fit, Observation observation, List<Sample> forecasts) {
        int[] rows = HistoryLayout.rowsOf(observation);
        int[] observed = IntStream.range(0, rows.length)
                .filter(own -> !Double.isNaN(observation.values()[rows[own]]))
                .toArray();
        double[] past = Arrays.stream(observed)
                .map(own -> rows[own])
                .filter(row -> row < fit.fittedRows())
                .mapToDouble(row -> observation.values()[row] / observation.completeness()[row])
                .toArray();
        int count = observed.length - past.length;
        if (past.length == 0 || count == 0) {
            return Optional.empty();
        }
        double least = Arrays.stream(past).allMatch(value -> value >= 0) ? 0 : Double.NEGATIVE_INFINITY;
        double[] walks = new double[BASELINE_PATHS];
        SplitMix random = new SplitMix();
        Conclusion.Fit.Score.Builder score =
                Conclusion.Fit.Score.newBuilder().setName(observation.name()).setValues(count);
        for (int i = past.length; i < observed.length; i++) {
            for (int path = 0; past.length > 1 && path < walks.length; path += 2) {
                int from = random.below(past.length - 1);
                walks[path] += (random.uniform() < 0.5 ? 1 : -1) * (past[from + 1] - past[from]);
                // Mirrored paths keep the median exactly flat.
                walks[path + 1] = -walks[path];
            }
            double value = observation.values()[rows[observed[i]]];
            double share = observation.completeness()[rows[observed[i]]];
            Sample baseline =
                    Sample.of(Arrays.stream(walks).map(walk -> share * Math.max(least, past[past.length - 1] + walk)));
            Sample forecast = forecasts.get(observed[i]);
            score.setWis(score.getWis() + weightedIntervalScore(forecast, value) / count)
                    .setBaselineWis(score.getBaselineWis() + weightedIntervalScore(baseline, value) / count)
                    .setCoverage50(score.getCoverage50() + (forecast.covers(value, 0.5) ? 1 : 0))
                    .setCoverage90(score.getCoverage90() + (forecast.covers(value, 0.9) ? 1 : 0));
        }
        return Optional.of(score.setCoverage50(score.getCoverage50() / count)
                .setCoverage90(score.getCoverage90() / count)
                .build());
    }
}

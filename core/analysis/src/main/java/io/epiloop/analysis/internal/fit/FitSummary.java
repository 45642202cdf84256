package io.epiloop.analysis.internal.fit;

import io.epiloop.engine.random.SplitMix;
import io.epiloop.inference.internal.filter.HistoryLayout;
import io.epiloop.inference.internal.sampler.Prior;
import io.epiloop.inference.internal.sampler.TemperedSampler;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.fit.Observation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Completes the conclusion of a fit from its draws and their histories. */
public final class FitSummary {
    static final double[] LEVELS = {0.025, 0.25, 0.5, 0.75, 0.975};

    private static final int PRIOR_DRAWS = 10_000;
    private static final int GRID_POINTS = 41;

    private final Fit fit;
    private final List<Prior> priors;
    private final Conclusion.Fit.Builder found;

    private FitSummary(Variant past, Conclusion.Fit drawn) {
        this.fit = past.origin().fit();
        this.priors = past.draws().stream().map(Prior::of).toList();
        this.found = drawn.toBuilder();
    }

    /** The draws alone. */
    public static Conclusion.Fit of(Variant past, TemperedSampler sampler) {
        Conclusion.Fit.Builder found = Conclusion.Fit.newBuilder()
                .setParticles(sampler.particles())
                .setLikelihoodPower(sampler.power())
                .setLogEvidence(sampler.logEvidence())
                .setEffectiveDraws(sampler.effectiveDraws());
        past.draws().forEach(prior -> found.addParametersBuilder().setName(prior.name()));
        for (TemperedSampler.Draw draw : sampler.draws()) {
            found.addKeys(draw.point().key()).addLogLikelihoods(draw.logLikelihood());
            for (int i = 0; i < found.getParametersCount(); i++) {
                found.getParametersBuilder(i).addDraws(draw.point().values()[i]);
            }
        }
        return found.setMeanLogPrior(meanLogPrior(past, found)).build();
    }

    static double meanLogPrior(Variant past, Conclusion.FitOrBuilder found) {
        double sum = 0;
        for (int i = 0; i < found.getParametersCount(); i++) {
            Prior prior = Prior.of(past.draws().get(i));
            for (double value : found.getParameters(i).getDrawsList()) {
                sum += prior.logDensity(prior.position(value));
            }
        }
        return sum / found.getKeysCount();
    }

    /** With the priors, the predictions, the scores and the warnings. */
    public static Conclusion.Fit completed(
            Variant past, Conclusion.Fit drawn, HistoryLayout layout, double[] histories) {
        FitSummary summary = new FitSummary(past, drawn);
        summary.found
                .setLastDay(summary.fit.lastDay())
                .addAllWarnings(PosteriorChecks.ofPower(drawn.getLikelihoodPower()))
                .addAllWarnings(PosteriorChecks.ofDraws(drawn));
        IntStream.range(0, layout.streams()).forEach(stream -> summary.predict(stream, layout, histories));
        if (layout.streams() < summary.fit.observations().size()) {
            summary.found.addWarnings("All observations are fitted, but only the first " + layout.streams()
                    + " are checked against the model's bands and backtested, because they have so many rows.");
        }
        IntStream.range(0, drawn.getParametersCount()).forEach(summary::compareWithPrior);
        return summary.found
                .addAllWarnings(PosteriorChecks.ofPairs(summary.priors, drawn.getParametersList()))
                .build();
    }

    private void compareWithPrior(int position) {
        Prior prior = priors.get(position);
        Conclusion.Fit.Parameter.Builder parameter = found.getParametersBuilder(position);
        SplitMix random = new SplitMix();
        Sample ofPrior = Sample.of(
                DoubleStream.generate(() -> prior.value(prior.sample(random))).limit(PRIOR_DRAWS));
        Sample posterior = Sample.of(parameter.getDrawsList());
        DoubleStream.of(0.05, 0.5, 0.95).map(ofPrior::quantile).forEach(parameter::addPriorQuantiles);
        double margin = (posterior.quantile(0.995) - posterior.quantile(0.005)) / 2;
        double low = Math.max(prior.min(), posterior.quantile(0.005) - margin);
        double high = Math.min(prior.max(), posterior.quantile(0.995) + margin);
        for (int i = 0; high > low && i < GRID_POINTS; i++) {
            double value = low + (i + 0.5) * (high - low) / GRID_POINTS;
            parameter.addGrid(value).addPriorDensity(prior.density(value));
        }
        found.addAllWarnings(PosteriorChecks.ofParameter(prior, ofPrior, posterior));
    }

    private void predict(int stream, HistoryLayout layout, double[] histories) {
        Observation observation = fit.observations().get(stream);
        int[] rows = HistoryLayout.rowsOf(observation);
        List<Sample> samples = IntStream.range(0, rows.length)
                .mapToObj(own -> Sample.of(Arrays.stream(layout.predictions(histories, stream, own))))
                .toList();
        Conclusion.Fit.Prediction.Builder prediction =
                found.addPredictionsBuilder().setName(observation.name());
        int fitted = 0;
        int outside = 0;
        for (int own = 0; own < rows.length; own++) {
            double value = observation.values()[rows[own]];
            prediction.addDays(fit.days()[rows[own]]).addData(value);
            if (rows[own] < fit.fittedRows() && !Double.isNaN(value)) {
                fitted++;
                outside += samples.get(own).covers(value, 0.95) ? 0 : 1;
            }
        }
        for (double level : LEVELS) {
            samples.forEach(sample -> prediction.addQuantiles((float) sample.quantile(level)));
        }
        PosteriorChecks.ofData(observation.name(), fitted, outside).ifPresent(found::addWarnings);
        Backtest.score(fit, observation, samples).ifPresent(found::addScores);
    }
}

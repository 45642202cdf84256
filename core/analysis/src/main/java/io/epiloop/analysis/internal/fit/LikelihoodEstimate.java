package io.epiloop.analysis.internal.fit;

import io.epiloop.analysis.Span;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.inference.internal.filter.FilterBatch;
import io.epiloop.inference.internal.filter.FilterResult;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.FitPoints;
import io.epiloop.scenario.internal.reader.Randomness;
import io.epiloop.scenario.internal.resolve.FittedPast;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;

/**
 * The likelihood of a scenario whose parameters are all fixed, from independent filters.
 *
 * @param logLikelihood the logarithm of their mean
 * @param se its standard error; NaN for a single filter of a random model
 * @param deaths in how many all particles died
 */
public record LikelihoodEstimate(double logLikelihood, double se, int particles, int repeats, int deaths) {
    /** A deterministic model takes one filter of one particle. Throws a {@link SimulationException} if all filters die. */
    public static LikelihoodEstimate of(
            Scenario scenario, int particles, int repeats, int threads, Controller controller, EngineOptions options)
            throws InterruptedException {
        Variant bare = FittedPast.toFit(scenario);
        boolean isRandom = Randomness.hasRandomDynamics(bare);
        List<FitPoints.Point> points = IntStream.rangeClosed(1, isRandom ? repeats : 1)
                .mapToObj(repeat -> new FitPoints.Point(new double[0], SplitMix.key(scenario.seed(), repeat)))
                .toList();
        int each = isRandom ? particles : 1;
        List<FilterResult> results = run(
                bare.withPoints(
                        new FitPoints(FitPoints.Purpose.LIKELIHOOD, List.of(), each, FilterResult.VALUES, 0, points)),
                points.size(),
                threads,
                controller,
                options);
        if (results.stream().noneMatch(FilterResult::isAlive)) {
            throw new SimulationException("the likelihood is 0: "
                    + (isRandom ? "all particles had died by " : "the model rules out ")
                    + FilterResult.describeDeath(results, bare.fittedPast()) + ". Check that value and the parameters"
                    + (isRandom ? ", or take more particles" : ""));
        }
        double most =
                results.stream().mapToDouble(FilterResult::logLikelihood).max().orElseThrow();
        double[] scaled = results.stream()
                .mapToDouble(result -> StrictMath.exp(result.logLikelihood() - most))
                .toArray();
        double mean = StatUtils.mean(scaled);
        return new LikelihoodEstimate(
                most + StrictMath.log(mean),
                !isRandom ? 0 : repeats == 1 ? Double.NaN : Math.sqrt(StatUtils.variance(scaled) / repeats) / mean,
                each,
                points.size(),
                (int) results.stream().filter(result -> !result.isAlive()).count());
    }

    /** Whether one or two filters make up the mean. Its standard error is then too small, and the estimate probably too low. */
    public boolean isRough() {
        return se > 0.5;
    }

    private static List<FilterResult> run(
            Variant variant, int count, int threads, Controller controller, EngineOptions options)
            throws InterruptedException {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            List<FilterResult> results = new ArrayList<>();
            for (Future<double[]> batch : pool.invokeAll(new Span(0, count)
                    .cut((count - 1) / threads + 1).stream()
                            .<Callable<double[]>>map(span ->
                                    () -> new FilterBatch(variant, controller, options).run(span.first(), span.count()))
                            .toList())) {
                results.addAll(FilterResult.allOf(batch.get()));
            }
            return results;
        } catch (ExecutionException e) {
            throw e.getCause() instanceof SimulationException failure
                    ? failure
                    : new IllegalStateException(e.getCause());
        } finally {
            pool.shutdownNow();
        }
    }
}

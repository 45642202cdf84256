package io.epiloop.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.policy.Policies;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;

/**
 * Simulated replicates, and checks of them against theory. Every statistical test uses seed 1 and allows four standard
 * errors, so a correct engine fails a given check about once in 16,000 seeds.
 */
public record Sample(Variant variant, Trajectories trajectories) {
    public static final double Z = 4;
    public static final Controller POLICIES =
            requests -> requests.stream().map(Policies::decide).toList();

    /** The patches apply in turn to a scenario that has only its version and seed besides the first. */
    public static Variant variant(String text, String... patches) {
        Scenario scenario = Scenario.read("version: 1\n" + text).patched("simulation: {seed: 1}");
        for (String patch : patches) {
            scenario = scenario.patched(patch);
        }
        return scenario.variants().get(0);
    }

    public static Sample of(String text, String... patches) {
        return of(variant(text, patches), EngineOptions.DEFAULT);
    }

    public static Sample of(Variant variant, EngineOptions options) {
        return new Sample(
                variant, Simulator.run(variant, 0, variant.simulation().replicates(), POLICIES, options));
    }

    /** The patch that chooses a method. */
    public static String method(String key) {
        return "simulation: {method: " + key + (key.matches("euler|binomial") ? ", step: 0.01" : "")
                + (key.matches("ode|euler") ? ", replicates: 1}" : "}");
    }

    public int rows() {
        return variant.simulation().reportDays().length;
    }

    /** Across the replicates. */
    public double[] at(String series, int row) {
        return trajectories.across(column(series), row, 0, trajectories.count());
    }

    public double[] last(String series) {
        return at(series, rows() - 1);
    }

    /** One replicate over time. */
    public double[] course(String series, int replicate) {
        int column = column(series);
        return IntStream.range(0, rows())
                .mapToDouble(row -> trajectories.value(column, row, replicate))
                .toArray();
    }

    /** All that one replicate recorded. */
    public double[] everything(int replicate) {
        return variant.series().stream()
                .flatMapToDouble(series -> Arrays.stream(course(series.name(), replicate)))
                .toArray();
    }

    public double[][] everything() {
        return IntStream.range(0, trajectories.count())
                .mapToObj(this::everything)
                .toArray(double[][]::new);
    }

    private int column(String series) {
        return variant.series().stream().map(Variant.Series::name).toList().indexOf(series);
    }

    public static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    public static double[] squaredDeviations(double[] values, double from) {
        return Arrays.stream(values)
                .map(value -> (value - from) * (value - from))
                .toArray();
    }

    public static double variance(double[] values) {
        return mean(squaredDeviations(values, mean(values))) * values.length / (values.length - 1);
    }

    public static void assertMean(double[] values, double expected) {
        assertThat(mean(values)).isCloseTo(expected, within(Z * Math.sqrt(variance(values) / values.length)));
    }

    public static void assertMoments(double[] values, double mean, double variance) {
        assertMean(values, mean);
        assertMean(squaredDeviations(values, mean), variance);
    }

    public static void assertSameMean(double[] one, double[] other) {
        assertThat(mean(one))
                .isCloseTo(
                        mean(other),
                        within(Z * Math.sqrt(variance(one) / one.length + variance(other) / other.length)));
    }

    public static void assertShare(double[] values, DoublePredicate test, double probability) {
        assertThat((double) Arrays.stream(values).filter(test).count() / values.length)
                .isCloseTo(probability, within(Z * Math.sqrt(probability * (1 - probability) / values.length)));
    }

    /** Pearson's test of whole numbers against their probabilities, with rare values pooled, at a false-alarm rate of 1 in 16,000. */
    public static void assertLaw(double[] values, double[] probabilities) {
        long[] seen = new long[probabilities.length];
        Arrays.stream(values).forEach(value -> seen[(int) value]++);
        double statistic = 0;
        int cells = 0;
        double expected = 0;
        double observed = 0;
        double left = values.length;
        for (int k = 0; k < seen.length; k++) {
            expected += probabilities[k] * values.length;
            left -= probabilities[k] * values.length;
            observed += (double) seen[k];
            if ((expected >= 10 && left >= 10) || k == seen.length - 1) {
                statistic += (observed - expected) * (observed - expected) / expected;
                cells++;
                expected = 0;
                observed = 0;
            }
        }
        assertThat(statistic)
                .isLessThan(new ChiSquaredDistribution(cells - 1).inverseCumulativeProbability(1 - 1.0 / 16_000));
    }
}

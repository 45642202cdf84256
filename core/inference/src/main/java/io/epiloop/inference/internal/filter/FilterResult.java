package io.epiloop.inference.internal.filter;

import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.Fit;
import io.epiloop.scenario.internal.fit.Observation;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one particle filter has found.
 *
 * @param logLikelihood the logarithm of an unbiased estimate; −∞ if all particles died
 * @param fatalCell where they died, as row · observations + observation; otherwise −1
 */
public record FilterResult(double logLikelihood, int fatalCell) {
    /** How many numbers {@link #values} gives. */
    public static final int VALUES = 2;

    public double[] values() {
        return new double[] {logLikelihood, fatalCell};
    }

    /** From the {@link #values} of many, one after another. */
    public static List<FilterResult> allOf(double[] values) {
        return IntStream.range(0, values.length / VALUES)
                .mapToObj(i -> new FilterResult(values[VALUES * i], (int) values[VALUES * i + 1]))
                .toList();
    }

    public boolean isAlive() {
        return logLikelihood > Double.NEGATIVE_INFINITY;
    }

    /** Names the latest observation at which one of these filters died, because no filter got past it. One must have died. */
    public static String describeDeath(List<FilterResult> results, Variant past) {
        Fit fit = past.origin().fit();
        int cell = results.stream().mapToInt(FilterResult::fatalCell).max().orElseThrow();
        int row = cell / fit.observations().size();
        Observation observation =
                fit.observations().get(cell % fit.observations().size());
        return observation.name() + " = " + Numbers.text(observation.values()[row]) + " on "
                + past.simulation().describeDay(fit.days()[row]);
    }
}

package io.epiloop.scenario.internal.fit;

import io.epiloop.expression.Expr;

/**
 * One stream of data, and how it follows from the model. The arrays have an entry for each of the {@linkplain Fit#days fit's rows}.
 *
 * @param isNew whether x is the rise of {@code of} since this stream's previous row
 * @param location the mean, or under {@link Likelihood#BINOMIAL} the chance
 * @param spread the size or the standard deviation, if the likelihood has one
 * @param hasRow whether the stream has a row on that day, be it empty or not
 * @param values NaN where nothing was observed
 * @param completeness the share of each value that has been reported so far
 */
public record Observation(
        String name,
        Expr of,
        boolean isNew,
        Likelihood likelihood,
        Expr location,
        Expr spread,
        boolean[] hasRow,
        double[] values,
        double[] completeness) {
    /** The slot that stands for x in {@code location} and {@code spread}. No replicate has it. */
    public static final int X = Integer.MAX_VALUE;
}

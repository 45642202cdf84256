package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import org.jspecify.annotations.Nullable;

/**
 * An imperfect daily report of some quantity. The steps apply in the order of the components, with the counts after
 * the noise.
 *
 * @param slot where the report goes; the next slot holds the same figure with no detection, delay, weekday, noise or counts
 * @param isNew whether what counts is the rise of the quantity since the day before
 * @param delay the chances of 0, 1, 2, … days
 * @param weekdays factors for days 0 to 6, with mean 1
 * @param noise the coefficient of variation of a lognormal factor with mean 1
 * @param countsSize 0 if no whole number is drawn; else the size of its negative binomial law, or infinity for Poisson's
 * @param drawnDetected the share detected, if it depends on parameters that each replicate draws; {@code detected} is then NaN
 */
public record SignalSpec(
        String name,
        int slot,
        Expr of,
        boolean isNew,
        double detected,
        double[] delay,
        double[] weekdays,
        double noise,
        int averageDays,
        double scale,
        double countsSize,
        @Nullable Expr drawnDetected) {
    public SignalSpec(
            String name,
            int slot,
            Expr of,
            boolean isNew,
            double detected,
            double[] delay,
            double[] weekdays,
            double noise,
            int averageDays,
            double scale) {
        this(name, slot, of, isNew, detected, delay, weekdays, noise, averageDays, scale, 0, null);
    }

    /** The series that is plotted beside the signal. */
    public String truthName() {
        return name + "_true";
    }
}

package io.epiloop.scenario.internal.control;

import io.epiloop.expression.Expr;
import io.epiloop.scenario.internal.fit.Likelihood;

/**
 * How a predictive policy believes that one of its signals follows from the state. It is the law of a fit's observation,
 * of an x that is delayed, weighted by weekday and averaged as {@link io.epiloop.scenario.SignalSpec} says.
 *
 * @param signal the position among the policy's signals
 * @param location the mean or the chance; here and in {@code spread}, x is {@link Observation#X}
 */
public record ReportModel(
        int signal,
        Expr of,
        boolean isNew,
        Likelihood likelihood,
        Expr location,
        Expr spread,
        double[] delay,
        double[] weekdays,
        int averageDays) {

    /** How many days of {@code of}, today included, one report depends on. */
    public int historyDays() {
        return delay.length + averageDays - 1;
    }
}

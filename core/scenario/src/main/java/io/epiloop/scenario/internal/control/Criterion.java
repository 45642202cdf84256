package io.epiloop.scenario.internal.control;

import io.epiloop.expression.Expr;

/**
 * A plan's cost, or one of its conditions, as a formula in which slot i holds the value of measure i.
 *
 * @param name as {@code replay} shows it
 * @param limit a condition is kept if its value is at most this
 * @param peak a measure {@code peak(x)} with which the value never falls, or {@link #NO_PEAK}. The value is then the
 *     largest of the daily values with x in place of the peak, and each of those is smooth
 */
public record Criterion(String name, Expr value, double limit, int peak) {
    public static final int NO_PEAK = -1;

    public boolean isDaily() {
        return peak != NO_PEAK;
    }
}

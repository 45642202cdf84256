package io.epiloop.control.internal.plan;

/**
 * A plan with its expected course.
 *
 * @param values by row of the {@link Outlook}
 * @param merit the scaled cost and the penalty, under the margins of that moment
 * @param keepsConditions with those margins
 */
record Assessed(double[] plan, double[] values, double cost, double merit, boolean keepsConditions) {
    /** This one if they are equal. */
    Assessed orBetter(Assessed other) {
        return other.merit < merit ? other : this;
    }
}

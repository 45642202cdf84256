package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.scenario.Simulation;

/** Cuts the way from one stop to the next into steps that start on the multiples of the method's step. */
record StepGrid(double stepDays) {
    /**
     * Some steps of one length. A stop between two multiples, such as an event's day, cuts that step into parts.
     *
     * @param firstStep the number of its first step; for the later part of a step, one that no whole step has
     */
    record Leg(long firstStep, long steps, double days, double from, double to) {}

    /** The first leg of the way. */
    Leg leg(double from, double to) {
        long first = stepsUpTo(from);
        boolean startsStep = isSameDay(from, day(first));
        long last = stepsUpTo(to);
        if (startsStep && last > first) {
            return new Leg(first, last - first, stepDays, from, isSameDay(to, day(last)) ? to : day(last));
        }
        double end = last == first || isSameDay(to, day(first + 1)) ? to : day(first + 1);
        return new Leg(startsStep ? first : Double.doubleToLongBits(-from), 1, end - from, from, end);
    }

    /** The day on which so many of a leg's steps are over. */
    double dayAfter(Leg leg, long steps) {
        if (leg.days() == stepDays && leg.firstStep() >= 0) {
            return day(leg.firstStep() + steps);
        }
        return steps == 0 ? leg.from() : leg.to();
    }

    private long stepsUpTo(double day) {
        long nearest = Math.round(day / stepDays);
        return day > day(nearest) || isSameDay(day, day(nearest)) ? nearest : nearest - 1;
    }

    private double day(long steps) {
        return Simulation.snap((double) steps * stepDays);
    }

    /** Days are rounded to nine decimals, and two that stand for the same moment may be rounded apart. */
    private static boolean isSameDay(double one, double other) {
        return Math.abs(one - other) <= 1.5e-9 + 2e-13 * one;
    }
}

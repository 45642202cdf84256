package io.epiloop.scenario.internal;

/**
 * How a timed event repeats after its first day.
 *
 * @param untilDay the last day on which it may fire, or infinity
 */
public record Recurrence(double everyDays, double untilDay) {}

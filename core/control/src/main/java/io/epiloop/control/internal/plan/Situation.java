package io.epiloop.control.internal.plan;

/**
 * Where a plan starts from.
 *
 * @param slots the best estimate, with the day and the levers in force
 * @param orders by lever, the earlier orders with the latest first
 * @param locks by lever, for how many more decisions its latest order must stand
 */
public record Situation(double[] slots, double[][] orders, int[] locks) {}

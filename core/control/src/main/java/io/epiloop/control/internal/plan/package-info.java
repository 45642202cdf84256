/**
 * Finds the cheapest plan that keeps the conditions, from one state. A plan is an array of values, by lever and then by
 * decision.
 *
 * <p>May use: {@code control.internal.model}, {@code control.internal.solver}, {@code expression},
 * {@code expression.internal}, {@code scenario}, {@code scenario.internal.control}.
 */
package io.epiloop.control.internal.plan;

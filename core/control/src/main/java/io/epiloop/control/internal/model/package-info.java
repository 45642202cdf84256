/**
 * Runs a belief forward, for many courses side by side. The engine is not used, because a plan needs courses that vary
 * smoothly with the levers, and needs them in microseconds.
 *
 * <p>May use: {@code expression}, {@code expression.internal}, {@code scenario}, {@code scenario.internal},
 * {@code scenario.internal.control}.
 */
package io.epiloop.control.internal.model;

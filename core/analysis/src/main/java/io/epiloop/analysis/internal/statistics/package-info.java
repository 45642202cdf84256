/**
 * Confidence intervals for means, probabilities and differences, and the stopping rule of a precision.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.summary}, {@code scenario},
 * {@code scenario.internal}.
 */
package io.epiloop.analysis.internal.statistics;

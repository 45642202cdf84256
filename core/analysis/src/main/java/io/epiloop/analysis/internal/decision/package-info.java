/**
 * The choice among variants under uncertain parameters: regret, and the value of learning a parameter first.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.statistics}, {@code scenario}, {@code scenario.internal},
 * {@code scenario.internal.resolve}.
 */
package io.epiloop.analysis.internal.decision;

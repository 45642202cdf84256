/**
 * Warns of runs that will cost much, and ends those that are far beyond their work limit.
 *
 * <p>May use: {@code analysis.internal.forecast}, {@code engine}, {@code policy}, {@code runs.internal.scheduling},
 * {@code runs.internal.store}, {@code scenario},
 * {@code scenario.internal.network}.
 */
package io.epiloop.runs.internal.cost;

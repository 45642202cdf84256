/**
 * Prepares each run's rounds, cuts them into batches, and publishes what is due.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.study}, {@code engine}, {@code engine.internal},
 * {@code protocol}, {@code runs.internal.config}, {@code runs.internal.store}, {@code scenario}, {@code support}.
 */
package io.epiloop.runs.internal.scheduling;

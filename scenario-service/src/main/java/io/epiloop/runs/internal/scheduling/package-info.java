/**
 * Prepares each run's rounds, cuts them into batches, leases those to the workers, and publishes what is due.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.fit}, {@code analysis.internal.study}, {@code engine},
 * {@code engine.internal}, {@code protocol}, {@code protocol.internal}, {@code runs.internal.config},
 * {@code runs.internal.sharing}, {@code runs.internal.store}, {@code scenario}, {@code scenario.internal.fit},
 * {@code support}, {@code support.internal}.
 */
package io.epiloop.runs.internal.scheduling;

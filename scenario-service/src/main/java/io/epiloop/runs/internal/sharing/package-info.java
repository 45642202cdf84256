/**
 * Shares the workers between the runs: who is alive, who holds which lease, and what each run has used and waits for. It has no
 * clock, database or Kafka of its own.
 *
 * <p>May use: {@code protocol}, {@code runs.internal.store}.
 */
package io.epiloop.runs.internal.sharing;

/**
 * Holds the leases of the worker's batches, simulates them, and publishes their results.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.fit}, {@code engine}, {@code engine.internal},
 * {@code protocol}, {@code protocol.internal}, {@code scenario}, {@code scenario.internal.fit}, {@code support},
 * {@code support.internal}, {@code worker.internal.cluster}, {@code worker.internal.sharing}.
 */
package io.epiloop.worker.internal.batch;

/**
 * Takes batches from Kafka, simulates them on the worker's cores, and publishes their results.
 *
 * <p>May use: {@code analysis}, {@code engine}, {@code engine.internal}, {@code protocol}, {@code scenario},
 * {@code support}, {@code support.internal}, {@code worker.internal.cluster}.
 */
package io.epiloop.worker.internal.batch;

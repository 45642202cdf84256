/**
 * Takes notices and results from Kafka, and confirms each once it is stored.
 *
 * <p>May use: {@code protocol}, {@code results.internal.store}, {@code support}, {@code support.internal}.
 */
package io.epiloop.results.internal.intake;

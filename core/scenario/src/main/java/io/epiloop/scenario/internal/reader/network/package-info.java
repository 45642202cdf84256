/**
 * Reads a network model, with its groups and layers.
 *
 * <p>May use: {@code expression}, {@code scenario}, {@code scenario.internal}, {@code scenario.internal.document},
 * {@code scenario.internal.network}, {@code scenario.internal.reader}, {@code scenario.internal.reader.policy}, {@code table.internal},
 * {@code table.internal.array}, {@code table.internal.graph}.
 */
package io.epiloop.scenario.internal.reader.network;

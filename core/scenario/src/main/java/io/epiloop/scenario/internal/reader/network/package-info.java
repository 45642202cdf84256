/**
 * Reads a network model and its graph.
 *
 * <p>May use: {@code expression}, {@code scenario}, {@code scenario.internal}, {@code scenario.internal.document},
 * {@code scenario.internal.reader}, {@code scenario.internal.reader.policy}, {@code table.internal.graph}.
 */
package io.epiloop.scenario.internal.reader.network;

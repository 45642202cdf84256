/**
 * Reads a contact graph from an edge list, Matrix Market, GraphML or GEXF, and a list of people.
 *
 * <p>May use: {@code scenario}, {@code scenario.internal.document},
 * {@code scenario.internal.network}, {@code table.internal}, {@code table.internal.array}.
 */
package io.epiloop.table.internal.graph;

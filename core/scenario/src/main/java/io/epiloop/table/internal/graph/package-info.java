/**
 * Reads a contact graph from an edge list, Matrix Market, GraphML or GEXF.
 *
 * <p>May use: {@code scenario}, {@code table.internal}.
 */
package io.epiloop.table.internal.graph;

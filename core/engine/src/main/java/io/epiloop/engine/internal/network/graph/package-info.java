/**
 * Contact graphs, and their generators.
 *
 * <p>May use: {@code engine.random}, {@code scenario}.
 */
package io.epiloop.engine.internal.network.graph;

/**
 * Contact graphs, and their generators.
 *
 * <p>May use: {@code engine.random}, {@code scenario}, {@code scenario.internal.network}.
 */
package io.epiloop.engine.internal.network.graph;

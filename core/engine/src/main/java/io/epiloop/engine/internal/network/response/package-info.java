/**
 * Testing, contact tracing and quarantine in a network model.
 *
 * <p>May use: {@code engine.internal.network}, {@code engine.internal.network.graph}, {@code engine.random},
 * {@code scenario},
 * {@code scenario.internal.network}.
 */
package io.epiloop.engine.internal.network.response;

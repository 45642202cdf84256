/**
 * The people of a network model, and transmission between them in continuous time.
 *
 * <p>May use: {@code engine}, {@code engine.internal.math},
 * {@code engine.internal.network.graph}, {@code engine.random}, {@code expression},
 * {@code scenario}, {@code scenario.internal.network}.
 */
package io.epiloop.engine.internal.network;

/**
 * Draws from the posterior by tempered sequential Monte Carlo, as a state machine that never simulates anything itself.
 *
 * <p>May use: {@code engine}, {@code engine.internal.loop}, {@code engine.internal.math}, {@code engine.random},
 * {@code inference.internal.filter}, {@code protocol.internal}, {@code scenario}, {@code scenario.internal.fit},
 * {@code scenario.internal.reader}, {@code scenario.internal.resolve}.
 */
package io.epiloop.inference.internal.sampler;

/**
 * The entry points of the simulators: {@code Simulator} runs a batch of replicates, and {@code Trajectories} holds
 * their rows.
 *
 * <p>May use: {@code engine.internal}, {@code engine.internal.loop}, {@code protocol}, {@code scenario}.
 */
package io.epiloop.engine;

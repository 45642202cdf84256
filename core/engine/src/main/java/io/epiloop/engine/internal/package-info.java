/**
 * The ensemble that can pause and resume, and the two engines that join a type of model to the closed loop.
 *
 * <p>May use: {@code engine}, {@code engine.internal.compartment}, {@code engine.internal.compartment.binomial},
 * {@code engine.internal.compartment.codegen}, {@code engine.internal.compartment.method},
 * {@code engine.internal.compartment.vector}, {@code engine.internal.loop},
 * {@code engine.internal.network}, {@code engine.internal.network.response}, {@code engine.random}, {@code expression},
 * {@code scenario}, {@code scenario.internal}, {@code scenario.internal.fit}, {@code scenario.internal.network},
 * {@code scenario.internal.reader.policy}.
 */
package io.epiloop.engine.internal;

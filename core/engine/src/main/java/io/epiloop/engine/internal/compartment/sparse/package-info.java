/**
 * The methods exact and leap for large models, in which an event costs only what it touches.
 *
 * <p>May use: {@code engine}, {@code engine.internal.compartment}, {@code engine.random}, {@code expression},
 * {@code scenario}, {@code scenario.internal}.
 */
package io.epiloop.engine.internal.compartment.sparse;

/**
 * Method binomial: a chain of fixed steps, taken for many replicates side by side.
 *
 * <p>May use: {@code engine}, {@code engine.internal.compartment}, {@code engine.internal.compartment.vector},
 * {@code engine.internal.loop}, {@code engine.random}, {@code expression}, {@code scenario}, {@code scenario.internal}.
 */
package io.epiloop.engine.internal.compartment.binomial;

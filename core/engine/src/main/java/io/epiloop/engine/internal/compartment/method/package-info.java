/**
 * The methods that solve a compartment model: one stepper each for exact, leap, binomial, ode and euler.
 *
 * <p>May use: {@code engine}, {@code engine.internal.compartment}, {@code engine.internal.compartment.binomial},
 * {@code engine.internal.compartment.sparse}, {@code engine.internal.compartment.vector}, {@code engine.random},
 * {@code expression}, {@code expression.internal}, {@code scenario}.
 */
package io.epiloop.engine.internal.compartment.method;

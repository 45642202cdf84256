/**
 * The methods that solve a compartment model: one stepper each for exact, leap, ode and euler.
 *
 * <p>May use: {@code engine}, {@code engine.internal.compartment}, {@code engine.random}, {@code expression},
 * {@code expression.internal}, {@code scenario}.
 */
package io.epiloop.engine.internal.compartment.method;

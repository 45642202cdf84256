/**
 * A compartment model made ready to run, with its rates and events, and the state of one replicate.
 *
 * <p>May use: {@code engine}, {@code engine.internal.loop}, {@code engine.internal.math}, {@code engine.random},
 * {@code expression}, {@code expression.internal}, {@code scenario}, {@code scenario.internal}.
 */
package io.epiloop.engine.internal.compartment;

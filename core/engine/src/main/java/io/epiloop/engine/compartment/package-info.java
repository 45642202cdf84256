/**
 * The entry point for a program that steps single replicates of a compartment model itself.
 *
 * <p>May use: {@code engine}, {@code engine.internal}, {@code engine.internal.loop}, {@code scenario}.
 */
package io.epiloop.engine.compartment;

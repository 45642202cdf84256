/**
 * The vector path of method exact, which advances many replicates side by side in the lanes of SIMD registers.
 *
 * <p>May use: {@code engine}, {@code engine.internal.compartment}, {@code engine.random}, {@code expression},
 * {@code expression.internal}, {@code scenario}.
 */
package io.epiloop.engine.internal.compartment.vector;

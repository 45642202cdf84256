/**
 * The vector path of method exact in code that is generated for one model, and fires a block of events in each lane at a time.
 *
 * <p>May use: {@code engine}, {@code engine.internal.compartment}, {@code engine.internal.compartment.vector},
 * {@code engine.internal.loop}, {@code engine.random}, {@code expression}, {@code scenario}.
 */
package io.epiloop.engine.internal.compartment.codegen;

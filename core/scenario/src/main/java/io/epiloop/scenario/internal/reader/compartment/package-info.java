/**
 * Reads a compartment model: its transitions, stages and events.
 *
 * <p>May use: {@code expression}, {@code expression.internal}, {@code scenario}, {@code scenario.internal},
 * {@code scenario.internal.document}, {@code scenario.internal.reader}, {@code scenario.internal.strata}.
 */
package io.epiloop.scenario.internal.reader.compartment;

/**
 * Reads what is to be written, hub files included.
 *
 * <p>May use: {@code expression}, {@code scenario}, {@code scenario.internal}, {@code scenario.internal.document}, {@code scenario.internal.network},
 * {@code scenario.internal.reader}, {@code scenario.internal.reader.outcome}, {@code scenario.internal.strata},
 * {@code table.internal}, {@code table.internal.array}.
 */
package io.epiloop.scenario.internal.reader.output;

/**
 * What all readers of sections share, above all the names in expressions; and the readers of parameters, tables and
 * the simulation.
 *
 * <p>May use: {@code expression}, {@code expression.internal}, {@code scenario}, {@code scenario.internal},
 * {@code scenario.internal.document}, {@code scenario.internal.strata}, {@code table.internal},
 * {@code table.internal.series}.
 */
package io.epiloop.scenario.internal.reader;

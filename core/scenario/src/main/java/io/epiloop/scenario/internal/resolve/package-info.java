/**
 * Turns a file into a resolved scenario: pins its data files, writes out its variants, sweeps and strata, and calls
 * the readers.
 *
 * <p>May use: {@code expression}, {@code expression.internal}, {@code scenario}, {@code scenario.internal},
 * {@code scenario.internal.control},
 * {@code scenario.internal.document}, {@code scenario.internal.network}, {@code scenario.internal.fit}, {@code scenario.internal.reader},
 * {@code scenario.internal.reader.compartment}, {@code scenario.internal.reader.fit},
 * {@code scenario.internal.reader.network}, {@code scenario.internal.reader.outcome},
 * {@code scenario.internal.reader.output}, {@code scenario.internal.reader.policy}, {@code scenario.internal.strata},
 * {@code table.internal}, {@code table.internal.array}.
 */
package io.epiloop.scenario.internal.resolve;

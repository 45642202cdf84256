/**
 * Reads the {@code fit} section and its data files.
 *
 * <p>May use: {@code expression}, {@code scenario}, {@code scenario.internal.document}, {@code scenario.internal.fit},
 * {@code scenario.internal.reader}, {@code scenario.internal.strata}, {@code table.internal},
 * {@code table.internal.series}.
 */
package io.epiloop.scenario.internal.reader.fit;

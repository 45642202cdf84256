/**
 * Reads a time series from a table with dates, and chooses or sums its regions.
 *
 * <p>May use: {@code scenario}, {@code scenario.internal.document}, {@code table.internal},
 * {@code table.internal.array}.
 */
package io.epiloop.table.internal.series;

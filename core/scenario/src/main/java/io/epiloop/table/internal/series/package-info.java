/**
 * Reads a time series from a table with dates, and chooses or sums its regions; and the files of a model's time tables.
 *
 * <p>May use: {@code expression}, {@code scenario}, {@code scenario.internal.document}, {@code table.internal},
 * {@code table.internal.array}.
 */
package io.epiloop.table.internal.series;

/**
 * Reads values for strata from a column, a matrix or a long table, and matches their labels.
 *
 * <p>May use: {@code scenario}, {@code scenario.internal.document}, {@code table.internal}.
 */
package io.epiloop.table.internal.array;

/**
 * Reads tables from text and workbooks, with dates and numbers as people write them.
 *
 * <p>May use: {@code scenario}, {@code scenario.internal.document}.
 */
package io.epiloop.table.internal;

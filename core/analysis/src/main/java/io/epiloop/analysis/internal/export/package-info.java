/**
 * Writes results as CSV, Parquet and hub files, a row at a time.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.summary}, {@code protocol}, {@code scenario},
 * {@code scenario.internal}.
 */
package io.epiloop.analysis.internal.export;

/**
 * Writes results as CSV, Parquet and hub files, a row at a time.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.summary}, {@code engine}, {@code engine.internal},
 * {@code protocol}, {@code scenario},
 * {@code scenario.internal}, {@code scenario.internal.network}.
 */
package io.epiloop.analysis.internal.export;

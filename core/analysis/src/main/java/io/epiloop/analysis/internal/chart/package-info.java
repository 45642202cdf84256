/**
 * The data behind a run's charts, heat maps and tables by stratum, which report.html and the web page draw.
 *
 * <p>May use: {@code analysis}, {@code expression}, {@code scenario}, {@code scenario.internal.control},
 * {@code scenario.internal.document}, {@code scenario.internal.reader.policy}, {@code scenario.internal.strata}, {@code table.internal}.
 */
package io.epiloop.analysis.internal.chart;

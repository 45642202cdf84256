/**
 * The data behind a run's charts, heat maps and tables by stratum, which report.html and the web page draw.
 *
 * <p>May use: {@code analysis}, {@code scenario}, {@code scenario.internal.document}, {@code scenario.internal.strata}.
 */
package io.epiloop.analysis.internal.chart;

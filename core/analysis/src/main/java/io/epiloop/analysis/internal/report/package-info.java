/**
 * The findings that the terminal, the report and the web page show: searches, influences and warnings.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.export}, {@code analysis.internal.statistics},
 * {@code analysis.internal.summary}, {@code protocol}, {@code scenario}, {@code scenario.internal},
 * {@code scenario.internal.control}, {@code scenario.internal.reader.policy}.
 */
package io.epiloop.analysis.internal.report;

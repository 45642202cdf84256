/**
 * Runs a scenario in one process, and turns a run's results into tables, charts and files.
 *
 * <p>May use: {@code analysis.internal.chart}, {@code analysis.internal.decision},
 * {@code analysis.internal.export}, {@code analysis.internal.fit}, {@code analysis.internal.outline},
 * {@code analysis.internal.report}, {@code analysis.internal.statistics}, {@code analysis.internal.study},
 * {@code analysis.internal.summary}, {@code engine}, {@code engine.internal}, {@code expression},
 * {@code inference.internal.filter}, {@code protocol}, {@code scenario}, {@code scenario.internal.fit},
 * {@code scenario.internal.document}, {@code scenario.internal.resolve},
 * {@code scenario.internal.control},
 * {@code scenario.internal.reader.policy}.
 */
package io.epiloop.analysis;

/**
 * What the web page's editor shows of a draft: its flow diagram, and how its data files are read.
 *
 * <p>May use: {@code analysis.internal.outline}, {@code scenario}, {@code scenario.internal.document},
 * {@code scenario.internal.network}, {@code scenario.internal.reader}, {@code support}, {@code table.internal}, {@code table.internal.graph}.
 */
package io.epiloop.runs.internal.editor;

/**
 * A scenario as its author wrote it, in outline: the flow diagram of its model, and the table of its parameters.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.chart}, {@code scenario}, {@code scenario.internal.document}.
 */
package io.epiloop.analysis.internal.outline;

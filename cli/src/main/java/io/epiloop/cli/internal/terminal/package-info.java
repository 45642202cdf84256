/**
 * Tables and the progress line, as a terminal shows them.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.forecast}, {@code engine}, {@code policy}, {@code protocol},
 * {@code scenario}.
 */
package io.epiloop.cli.internal.terminal;

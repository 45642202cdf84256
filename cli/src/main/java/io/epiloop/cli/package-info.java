/**
 * The commands of {@code epiloop}, their options, and what they print.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.chart}, {@code analysis.internal.export},
 * {@code analysis.internal.fit}, {@code cli.internal.pipe},
 * {@code analysis.internal.forecast}, {@code cli.internal.http},
 * {@code cli.internal.process}, {@code cli.internal.terminal}, {@code engine},
 * {@code examples}, {@code infer}, {@code infer.internal}, {@code platform}, {@code policy}, {@code protocol},
 * {@code reproduce}, {@code sbml}, {@code scenario}, {@code scenario.internal.resolve}, {@code support},
 * {@code scenario.internal.control},
 * {@code scenario.internal.reader.policy}.
 */
package io.epiloop.cli;

/**
 * What a fit has found: its warnings, its backtest, its tables and charts, and the file by which it is reused.
 *
 * <p>May use: {@code analysis}, {@code engine}, {@code engine.random}, {@code inference.internal.filter},
 * {@code inference.internal.sampler}, {@code protocol}, {@code scenario}, {@code scenario.internal.fit},
 * {@code scenario.internal.reader}, {@code scenario.internal.resolve}.
 */
package io.epiloop.analysis.internal.fit;

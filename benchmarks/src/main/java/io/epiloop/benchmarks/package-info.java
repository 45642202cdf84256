/**
 * JMH benchmarks, and epiloop's side of the comparisons with other simulators.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.fit}, {@code engine}, {@code engine.random}, {@code policy},
 * {@code protocol}, {@code scenario}, {@code scenario.internal.control}.
 */
package io.epiloop.benchmarks;

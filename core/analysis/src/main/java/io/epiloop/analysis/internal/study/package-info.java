/**
 * A study as a state machine that can be saved between rounds, and the searches that it runs. It never simulates
 * anything itself.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.fit}, {@code analysis.internal.report},
 * {@code analysis.internal.statistics}, {@code analysis.internal.summary}, {@code control.internal.solver},
 * {@code engine}, {@code engine.internal},
 * {@code engine.random}, {@code inference.internal.filter}, {@code inference.internal.sampler}, {@code protocol},
 * {@code protocol.internal}, {@code scenario}, {@code scenario.internal},
 * {@code scenario.internal.fit}, {@code scenario.internal.resolve}.
 */
package io.epiloop.analysis.internal.study;

/**
 * Forecasts what a scenario costs by timing a short pilot, and finds the methods that would be much quicker.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.study}, {@code engine}, {@code engine.internal},
 * {@code engine.internal.loop}, {@code expression}, {@code protocol},
 * {@code scenario}, {@code scenario.internal},
 * {@code scenario.internal.document}, {@code scenario.internal.fit}, {@code scenario.internal.reader}.
 */
package io.epiloop.analysis.internal.forecast;

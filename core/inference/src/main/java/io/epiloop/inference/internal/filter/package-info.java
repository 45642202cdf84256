/**
 * The likelihood of the data at given parameters: the laws of observations, and the particle filter.
 *
 * <p>May use: {@code engine}, {@code engine.internal}, {@code engine.internal.loop}, {@code engine.internal.math},
 * {@code engine.random}, {@code expression}, {@code scenario}, {@code scenario.internal.fit}.
 */
package io.epiloop.inference.internal.filter;

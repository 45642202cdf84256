/**
 * What a predictive policy believes about today's state and its unknown parameters, from its signals alone.
 *
 * <p>May use: {@code control.internal.model}, {@code expression}, {@code expression.internal}, {@code scenario},
 * {@code scenario.internal}, {@code scenario.internal.control}, {@code scenario.internal.fit}.
 */
package io.epiloop.control.internal.estimate;

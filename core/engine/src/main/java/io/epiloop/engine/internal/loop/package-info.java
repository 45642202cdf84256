/**
 * The closed loop that every model runs in: the timeline, signals, holds, requests to the controller, and rows.
 *
 * <p>May use: {@code engine}, {@code engine.random}, {@code expression}, {@code protocol}, {@code scenario},
 * {@code scenario.internal.fit}.
 */
package io.epiloop.engine.internal.loop;

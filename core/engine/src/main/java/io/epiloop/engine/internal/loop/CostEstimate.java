package io.epiloop.engine.internal.loop;

/**
 * What an engine expects one replicate to cost, without the recording of its rows.
 *
 * @param events the transitions that it would fire
 * @param seconds on one core under its own method
 * @param leapSeconds on one core under {@code leap}
 */
public record CostEstimate(double events, double seconds, double leapSeconds) {}

/**
 * A scenario's data and likelihoods as records, and the parameter values that a fit hands to the engine.
 *
 * <p>May use: {@code expression}.
 */
package io.epiloop.scenario.internal.fit;

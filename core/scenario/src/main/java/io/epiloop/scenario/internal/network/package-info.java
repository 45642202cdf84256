/**
 * The layers, groups, hospital and vaccination of a network model, as records.
 *
 * <p>May use: {@code expression}, {@code scenario}.
 */
package io.epiloop.scenario.internal.network;

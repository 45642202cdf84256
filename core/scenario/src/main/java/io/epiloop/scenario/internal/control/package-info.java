/**
 * What a predictive policy knows and wants, compiled, and the form in which that travels to the controller.
 *
 * <p>May use: {@code expression}, {@code scenario}, {@code scenario.internal}, {@code scenario.internal.fit}.
 */
package io.epiloop.scenario.internal.control;

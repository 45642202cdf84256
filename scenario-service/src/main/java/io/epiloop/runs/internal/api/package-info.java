/**
 * Guards that all of scenario-service's routes share.
 *
 * <p>May use: {@code scenario}, {@code support}.
 */
package io.epiloop.runs.internal.api;

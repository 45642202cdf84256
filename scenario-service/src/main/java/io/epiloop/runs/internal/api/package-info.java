/**
 * Guards that all of scenario-service's routes share.
 *
 * <p>May use: {@code runs.internal.scheduling}, {@code runs.internal.sharing}, {@code scenario}, {@code support}.
 */
package io.epiloop.runs.internal.api;

/**
 * The routes of metrics-service that are not about results.
 *
 * <p>May use: {@code support.internal.access}.
 */
package io.epiloop.results.internal.api;

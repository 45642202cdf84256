/**
 * metrics-service: the HTTP routes for results.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.chart}, {@code analysis.internal.fit}, {@code protocol},
 * {@code results.internal.store}, {@code scenario}, {@code support}.
 */
package io.epiloop.results;

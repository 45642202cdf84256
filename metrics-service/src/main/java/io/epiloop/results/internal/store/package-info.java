/**
 * The results in PostgreSQL. Each batch is stored exactly once.
 *
 * <p>May use: {@code analysis}, {@code protocol}, {@code results}, {@code scenario}, {@code support}.
 */
package io.epiloop.results.internal.store;

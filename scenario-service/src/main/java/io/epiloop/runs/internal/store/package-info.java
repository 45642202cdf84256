/**
 * The runs in PostgreSQL, and the state machine of a run's life.
 *
 * <p>May use: {@code protocol}, {@code runs}, {@code runs.internal.config}, {@code scenario}, {@code support}.
 */
package io.epiloop.runs.internal.store;

/**
 * scenario-service's routes for the backlog, scenarios and tokens, and the parameters and guards of all its routes.
 *
 * <p>May use: {@code runs}, {@code runs.internal.binding}, {@code runs.internal.scheduling},
 * {@code runs.internal.sharing}, {@code runs.internal.store}, {@code scenario}, {@code scenario.internal.document},
 * {@code support}, {@code support.internal.access}, {@code table.internal}.
 */
package io.epiloop.runs.internal.api;

/**
 * scenario-service: the HTTP routes for runs, datasets and external controllers.
 *
 * <p>May use: {@code protocol}, {@code runs.internal.api}, {@code runs.internal.binding}, {@code runs.internal.config},
 * {@code runs.internal.scheduling}, {@code runs.internal.store}, {@code scenario}, {@code support},
 * {@code support.internal.access}.
 */
package io.epiloop.runs;

/**
 * Reads the outcomes.
 *
 * <p>May use: {@code expression}, {@code scenario}, {@code scenario.internal.document},
 * {@code scenario.internal.reader}.
 */
package io.epiloop.scenario.internal.reader.outcome;

/**
 * A scenario that has been read and checked, as records, and the entry points that read one.
 *
 * <p>May use: {@code expression}, {@code scenario.internal}, {@code scenario.internal.document},
 * {@code scenario.internal.fit}, {@code scenario.internal.network}, {@code scenario.internal.reader}, {@code scenario.internal.reader.fit},
 * {@code scenario.internal.reader.network}, {@code scenario.internal.reader.output}, {@code scenario.internal.resolve},
 * {@code table.internal}, {@code table.internal.series}.
 */
package io.epiloop.scenario;

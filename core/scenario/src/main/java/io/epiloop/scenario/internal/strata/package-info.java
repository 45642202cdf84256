/**
 * Dimensions such as age or region, their labels, and the indices in names.
 *
 * <p>May use: {@code expression}, {@code scenario}, {@code scenario.internal.document}, {@code table.internal}.
 */
package io.epiloop.scenario.internal.strata;

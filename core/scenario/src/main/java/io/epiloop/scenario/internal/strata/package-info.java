/**
 * Dimensions such as age or region, their labels, and the indices in names.
 *
 * <p>May use: {@code scenario}, {@code scenario.internal.document}.
 */
package io.epiloop.scenario.internal.strata;

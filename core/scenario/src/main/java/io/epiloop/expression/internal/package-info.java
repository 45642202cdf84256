/**
 * Finds where expressions jump, and puts values in the place of free parameters.
 *
 * <p>May use: {@code expression}.
 */
package io.epiloop.expression.internal;

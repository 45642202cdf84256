/**
 * Records and constants that the released records refer to, such as a method's traits.
 *
 * <p>May use: {@code expression}, {@code scenario}.
 */
package io.epiloop.scenario.internal;

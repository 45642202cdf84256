/**
 * Hornstein's inference of an epidemic's state and transmission rate from daily deaths.
 *
 * <p>May use: {@code analysis}, {@code examples}, {@code expression}, {@code scenario}.
 */
package io.epiloop.infer;

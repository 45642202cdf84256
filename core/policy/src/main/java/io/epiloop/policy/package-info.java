/**
 * The built-in feedback policies. Each is a pure function of its settings, its memory and its signals, and knows
 * nothing else of the epidemic.
 *
 * <p>May use: {@code control.internal}, {@code expression}, {@code protocol}, {@code scenario},
 * {@code scenario.internal.control}, {@code scenario.internal.document}, {@code scenario.internal.reader.policy}.
 */
package io.epiloop.policy;

/**
 * The built-in feedback policies. Each is a pure function of its settings, its memory and its signals, and knows no
 * model.
 *
 * <p>May use: {@code expression}, {@code protocol}, {@code scenario}, {@code scenario.internal.document},
 * {@code scenario.internal.reader.policy}.
 */
package io.epiloop.policy;

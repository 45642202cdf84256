/**
 * Reads signals and policies, and registers the types of policy with their keys.
 *
 * <p>May use: {@code expression}, {@code expression.internal}, {@code scenario}, {@code scenario.internal},
 * {@code scenario.internal.document}, {@code scenario.internal.reader}.
 */
package io.epiloop.scenario.internal.reader.policy;

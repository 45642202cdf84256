/**
 * Reads signals and policies, and registers the types of policy with their keys.
 *
 * <p>May use: {@code expression}, {@code expression.internal}, {@code scenario}, {@code scenario.internal},
 * {@code scenario.internal.control}, {@code scenario.internal.document}, {@code scenario.internal.network}, {@code scenario.internal.fit},
 * {@code scenario.internal.reader}, {@code scenario.internal.reader.fit}, {@code scenario.internal.reader.outcome}.
 */
package io.epiloop.scenario.internal.reader.policy;

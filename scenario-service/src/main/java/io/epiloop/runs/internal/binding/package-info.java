/**
 * Binds each run to one of the external controllers that share a name.
 *
 * <p>May use: {@code runs.internal.store}, {@code scenario}, {@code support}.
 */
package io.epiloop.runs.internal.binding;

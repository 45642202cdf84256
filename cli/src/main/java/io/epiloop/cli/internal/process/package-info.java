/**
 * What a command needs to know of its own process: its compiler, its memory, its signals and its user.
 *
 * <p>May use: no other package.
 */
package io.epiloop.cli.internal.process;

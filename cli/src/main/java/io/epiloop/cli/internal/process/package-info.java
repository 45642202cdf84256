/**
 * What a command needs to know of its own process: its compiler, its memory, its signals, its user and its data folder.
 *
 * <p>May use: {@code platform}.
 */
package io.epiloop.cli.internal.process;

/**
 * Simulates for the Python package, which starts this process and talks to it over two pipes. Both sides ship together, so
 * the messages may change with any release.
 *
 * <p>May use: {@code analysis}, {@code analysis.internal.forecast}, {@code cli.internal.process},
 * {@code cli.internal.terminal}, {@code engine}, {@code engine.internal}, {@code policy}, {@code protocol}, {@code scenario},
 * {@code scenario.internal.fit}.
 */
package io.epiloop.cli.internal.pipe;

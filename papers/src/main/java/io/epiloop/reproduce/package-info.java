/**
 * The reproductions of five papers, which print published and computed values side by side.
 *
 * <p>May use: {@code analysis}, {@code engine}, {@code examples}, {@code infer}, {@code policy}, {@code protocol},
 * {@code scenario}.
 */
package io.epiloop.reproduce;

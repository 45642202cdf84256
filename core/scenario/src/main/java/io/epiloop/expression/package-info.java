/**
 * The expression language: its parser, and evaluators for values and for intervals.
 *
 * <p>May use: no other package.
 */
package io.epiloop.expression;

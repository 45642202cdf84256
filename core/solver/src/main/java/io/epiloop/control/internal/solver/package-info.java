/**
 * Sequential quadratic programming for small, dense problems. It uses only arithmetic and square roots, in a fixed
 * order, so it gives the same bits on every machine.
 *
 * <p>May use: no other package.
 */
package io.epiloop.control.internal.solver;

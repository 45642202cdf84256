/**
 * Quick functions and variates that give the same bits on every machine.
 *
 * <p>May use: {@code engine.random}.
 */
package io.epiloop.engine.internal.math;

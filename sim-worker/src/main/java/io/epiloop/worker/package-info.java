/**
 * sim-worker: the defaults that depend on its machine.
 *
 * <p>May use: no other package.
 */
package io.epiloop.worker;

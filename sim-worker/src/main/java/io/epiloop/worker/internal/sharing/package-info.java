/**
 * Shares one worker's cores and memory between the batches that it holds.
 *
 * <p>May use: no other package.
 */
package io.epiloop.worker.internal.sharing;

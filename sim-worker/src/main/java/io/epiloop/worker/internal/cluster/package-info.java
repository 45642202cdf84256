/**
 * What a worker hears from the rest of the cluster, and its requests to controllers.
 *
 * <p>May use: {@code engine}, {@code protocol}, {@code support}.
 */
package io.epiloop.worker.internal.cluster;

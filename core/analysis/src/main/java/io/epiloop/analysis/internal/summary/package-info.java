/**
 * A summary of many replicates' values that merges with others and gives quantiles.
 *
 * <p>May use: {@code analysis}.
 */
package io.epiloop.analysis.internal.summary;

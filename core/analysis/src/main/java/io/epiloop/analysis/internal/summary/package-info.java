/**
 * A summary of many replicates' values that merges with others and gives quantiles, and the compact forms in which series are kept.
 *
 * <p>May use: {@code analysis}.
 */
package io.epiloop.analysis.internal.summary;

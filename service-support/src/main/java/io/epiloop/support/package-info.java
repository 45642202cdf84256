/**
 * What the four services share: topics, publishing, handling of records, access and error replies.
 *
 * <p>May use: {@code protocol}, {@code scenario}, {@code support.internal}.
 */
package io.epiloop.support;

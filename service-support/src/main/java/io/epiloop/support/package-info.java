/**
 * What the four services share: topics, publishing, handling of records, access and error replies.
 *
 * <p>May use: {@code protocol}, {@code scenario}, {@code support.internal}, {@code support.internal.access}.
 */
package io.epiloop.support;

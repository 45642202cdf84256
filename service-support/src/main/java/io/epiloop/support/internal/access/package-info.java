/**
 * Who calls a route, what their role allows, and the named tokens that prove it.
 *
 * <p>May use: {@code scenario}, {@code support}.
 */
package io.epiloop.support.internal.access;

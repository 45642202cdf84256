/**
 * The settings that all services read, and the interface through which their logic sends records.
 *
 * <p>May use: {@code protocol}.
 */
package io.epiloop.support.internal;

/**
 * The settings that all services read, the interface through which their logic sends records, and the wording of failures.
 *
 * <p>May use: {@code protocol}.
 */
package io.epiloop.support.internal;

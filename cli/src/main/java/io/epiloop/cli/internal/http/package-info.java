/**
 * Parts of the requests that the commands send.
 *
 * <p>May use: no other package.
 */
package io.epiloop.cli.internal.http;

/**
 * What the tests of several modules share.
 *
 * <p>May use: no other package.
 */
package io.epiloop.testing.internal;

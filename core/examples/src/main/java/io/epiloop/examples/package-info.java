/**
 * The example scenarios that ship with a release.
 *
 * <p>May use: no other package.
 */
package io.epiloop.examples;

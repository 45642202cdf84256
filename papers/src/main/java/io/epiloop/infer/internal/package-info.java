/**
 * Prepares the published series of mobility and employment from which the contact index is built.
 *
 * <p>May use: {@code scenario}.
 */
package io.epiloop.infer.internal;

/**
 * The Protobuf messages in which a study and its search are saved between rounds.
 *
 * <p>May use: {@code protocol}.
 */
package io.epiloop.protocol.internal;

/**
 * The Protobuf messages in which a study and its search are saved between rounds, and the terms of the heartbeats.
 *
 * <p>May use: {@code protocol}.
 */
package io.epiloop.protocol.internal;

/**
 * The Kafka topics, their Protobuf messages, and the version of the numerics.
 *
 * <p>May use: no other package.
 */
package io.epiloop.protocol;

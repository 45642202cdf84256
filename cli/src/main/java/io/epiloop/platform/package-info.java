/**
 * The embedded platform: Kafka, PostgreSQL and the four services on one machine.
 *
 * <p>May use: {@code postgres.internal}.
 */
package io.epiloop.platform;

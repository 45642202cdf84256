/**
 * The embedded platform: Kafka, PostgreSQL and the four services on one machine.
 *
 * <p>May use: {@code postgres.internal}, {@code support.internal}.
 */
package io.epiloop.platform;

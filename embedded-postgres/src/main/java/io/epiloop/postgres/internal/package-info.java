/**
 * Unpacks and runs the PostgreSQL that the build carries, for the embedded platform and for tests of SQL.
 *
 * <p>May use: no other package.
 */
package io.epiloop.postgres.internal;

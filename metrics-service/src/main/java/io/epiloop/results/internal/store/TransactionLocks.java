package io.epiloop.results.internal.store;

import org.jdbi.v3.core.Handle;

/** PostgreSQL's advisory locks, by name. Each is held until its transaction ends, against all instances of the service. */
final class TransactionLocks {
    private TransactionLocks() {}

    static void exclusive(Handle sql, String name) {
        sql.createUpdate("select pg_advisory_xact_lock(hashtextextended(:name, 0))")
                .bind("name", name)
                .execute();
    }

    static void shared(Handle sql, String name) {
        sql.createUpdate("select pg_advisory_xact_lock_shared(hashtextextended(:name, 0))")
                .bind("name", name)
                .execute();
    }
}

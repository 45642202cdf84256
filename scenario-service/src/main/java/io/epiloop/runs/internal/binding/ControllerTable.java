package io.epiloop.runs.internal.binding;

import java.util.ArrayList;
import org.jdbi.v3.core.Handle;

/**
 * The controllers that have announced themselves in the last day. One with a fingerprint repeats that, and runs until it has been
 * silent for 10 s. One without may speak only once, so it counts as running for a day after it spoke or answered a new run.
 */
final class ControllerTable {
    private static final String SILENT_SINCE = "clock_timestamp() - interval '10 seconds'";
    private static final String FORGOTTEN_SINCE = "clock_timestamp() - interval '1 day'";

    private ControllerTable() {}

    static void announce(Handle sql, String name, ControllerId id) {
        sql.execute("""
                insert into controller (name, fingerprint, owner) values (?, ?, ?)
                on conflict (name, fingerprint, owner) do update set seen_at = excluded.seen_at""", name, id.fingerprint(), id.owner());
        sql.execute("delete from controller where seen_at < " + FORGOTTEN_SINCE);
    }

    /** The row stays, to show that the owner has a controller of this name. */
    static void withdraw(Handle sql, String name, ControllerId id) {
        sql.execute(
                "update controller set seen_at = " + (id.hasFingerprint() ? SILENT_SINCE : FORGOTTEN_SINCE)
                        + " where name = ? and fingerprint = ? and owner = ?",
                name,
                id.fingerprint(),
                id.owner());
    }

    static Candidates candidates(Handle sql, String name) {
        Candidates none = new Candidates(name, new ArrayList<>(), new ArrayList<>());
        return sql.createQuery("""
                        select fingerprint, owner, fingerprint = '' or seen_at > %1$s as is_running
                        from controller where name = :name and seen_at > %2$s
                        union
                        select '', owner, true from run_controller join run on run.id = run_id
                        where run_controller.name = :name and coalesce(fingerprint, '') = '' and answered and created_at > %2$s
                        order by owner, fingerprint""".formatted(SILENT_SINCE, FORGOTTEN_SINCE))
                .bind("name", name)
                .reduceResultSet(none, (found, row, context) -> {
                    (row.getBoolean("is_running") ? found.running() : found.stopped())
                            .add(new ControllerId(row.getString("fingerprint"), row.getString("owner")));
                    return found;
                });
    }
}

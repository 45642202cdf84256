package io.epiloop.runs.internal.store;

import java.util.UUID;
import org.jdbi.v3.core.Handle;

/** The sentences that a run's status has for its user. */
public final class RunNotes {
    private static final int MOST_NOTES = 20;

    private RunNotes() {}

    /** A note that the run has already is not added again. */
    public static void add(Handle sql, UUID run, String note) {
        sql.createUpdate("""
                        update run set notes = array_append(notes, cast(:note as text))
                        where id = :run and :note <> all(notes) and cardinality(notes) < :most""")
                .bind("note", note.replace("\0", ""))
                .bind("run", run)
                .bind("most", MOST_NOTES)
                .execute();
    }
}

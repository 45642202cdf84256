package io.epiloop.runs.internal.scheduling;

import io.epiloop.runs.internal.sharing.Backlog;
import io.epiloop.runs.internal.store.RunStore;
import jakarta.inject.Singleton;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;

/** Keeps the latest backlog in the database, so that an instance which does not schedule gives the same answer as the one that does. */
@Singleton
public final class BacklogStore {
    private final Jdbi database;

    BacklogStore(RunStore runs) {
        database = runs.database();
    }

    public Backlog load() {
        return database.withHandle(sql -> sql.select("select * from backlog")
                .map(ConstructorMapper.of(Backlog.class))
                .one());
    }

    void save(Backlog backlog) {
        database.useHandle(sql -> sql.createUpdate("""
                        update backlog set (workers, threads, backlog_seconds, backlog_threads, saved_at)
                            = (:workers, :threads, :backlogSeconds, :backlogThreads, now())""").bindMethods(backlog).execute());
    }

    /** The instance that schedules saves every second, so this is for how long none has. */
    double secondsSinceSaved() {
        return database.withHandle(sql -> sql.select("select extract(epoch from now() - saved_at) from backlog")
                .mapTo(double.class)
                .one());
    }
}

package io.epiloop.runs;

import io.epiloop.protocol.RunNotice;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.Refusal;
import io.epiloop.support.RunState;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import javax.sql.DataSource;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.StatementContext;
import org.jspecify.annotations.Nullable;

/** The life of runs. Each change is one transaction that first locks the run, and may safely be repeated. */
@Singleton
final class RunStore {
    private static final String VISIBLE = """
            select id, name, state, error, replicates, replicates_done, created_at, finished_at
            from run where notice is distinct from 'DELETED'
            """;

    private final Jdbi database;

    RunStore(@io.quarkus.agroal.DataSource("runs") DataSource source) {
        database = Jdbi.create(source);
    }

    Jdbi database() {
        return database;
    }

    /** Returns the id of the new run, or of the one that this key and request made before. */
    UUID accept(Scenario scenario, @Nullable String idempotencyKey, byte[] request) {
        return database.inTransaction(sql -> sql.createQuery("""
                insert into run (id, name, scenario, replicates, idempotency_key, request_sha256)
                values (gen_random_uuid(), ?, ?, ?, ?, sha256(?))
                on conflict (idempotency_key) do update set idempotency_key = excluded.idempotency_key
                where run.request_sha256 = excluded.request_sha256
                returning id""")
                .bind(0, scenario.name())
                .bind(1, scenario.json())
                .bind(2, scenario.replicates())
                .bind(3, idempotencyKey)
                .bind(4, request)
                .mapTo(UUID.class)
                .findOne()
                .orElseThrow(() ->
                        new Refusal(Response.Status.CONFLICT, "this Idempotency-Key was used for another scenario")));
    }

    Run get(UUID id) {
        return database.withHandle(sql -> sql.select(VISIBLE + "and id = ?", id)
                        .map(RunStore::run)
                        .findOne())
                .orElseThrow(() -> Refusal.noSuchRun(id));
    }

    /** Newest first. */
    List<Run> list(int limit, int offset) {
        return database.withHandle(
                sql -> sql.select(VISIBLE + "order by created_at desc, id limit ? offset ?", limit, offset)
                        .map(RunStore::run)
                        .list());
    }

    void cancel(UUID id) {
        end(id, RunState.CANCELLED, null);
    }

    void fail(UUID id, String cause) {
        end(id, RunState.FAILED, cause.replace("\0", ""));
    }

    /** The row itself goes once metrics-service has dropped the results. */
    void delete(UUID id) {
        cancel(id);
        database.useHandle(sql -> sql.execute(
                "update run set notice = 'DELETED', notice_due_at = now(), idempotency_key = null where id = ?", id));
    }

    void confirm(UUID id, RunNotice.Kind kind) {
        database.useHandle(sql -> sql.execute(
                kind == RunNotice.Kind.DELETED
                        ? "delete from run where id = ? and notice = ?"
                        : "update run set notice = null where id = ? and notice = ?",
                id,
                kind.name()));
    }

    void markStored(UUID id, int variant, int first) {
        database.useTransaction(sql -> {
            sql.select("select 1 from run where id = ? for update", id)
                    .mapTo(int.class)
                    .findOne();
            sql.select(
                            "delete from batch where run_id = ? and variant = ? and first = ? returning count",
                            id,
                            variant,
                            first)
                    .mapTo(int.class)
                    .findOne()
                    .ifPresent(count -> addDone(sql, id, count));
        });
    }

    private static void addDone(Handle sql, UUID id, int count) {
        sql.execute("update run set replicates_done = replicates_done + ? where id = ?", count, id);
        sql.execute(
                "update run set state = 'completed', finished_at = now() where id = ? and replicates_done = replicates",
                id);
    }

    private void end(UUID id, RunState state, @Nullable String error) {
        database.useTransaction(sql -> {
            sql.createUpdate("""
                    update run set state = :state, error = :error, finished_at = now(), notice = upper(:state), notice_due_at = now()
                    where id = :id and state in ('queued', 'running')""")
                    .bind("state", state.key())
                    .bind("error", error)
                    .bind("id", id)
                    .execute();
            sql.execute("delete from batch where run_id = ?", id);
        });
    }

    private static Run run(ResultSet row, StatementContext context) throws SQLException {
        OffsetDateTime finished = row.getObject("finished_at", OffsetDateTime.class);
        return new Run(
                row.getObject("id", UUID.class),
                row.getString("name"),
                RunState.of(row.getString("state")),
                row.getString("error"),
                row.getLong("replicates"),
                row.getLong("replicates_done"),
                row.getObject("created_at", OffsetDateTime.class).toInstant(),
                finished == null ? null : finished.toInstant());
    }
}

package io.epiloop.runs.internal.store;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.RunNotice;
import io.epiloop.support.RunState;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.StatementContext;
import org.jspecify.annotations.Nullable;

/** Keeps each {@link RunStateMachine} in the tables {@code run} and {@code batch}. */
public final class RunStateRepository {
    private RunStateRepository() {}

    /** Within a transaction: locks the run, applies a step, and writes what changed. It may be shown only one of the open batches. Empty if there is no such run. */
    public static <T> Optional<T> apply(
            Handle sql, UUID id, @Nullable BatchId only, Function<RunStateMachine, T> step) {
        return sql.select("""
                select replicates, replicates_done, state, error, notice, notice_due_at_ms, round, stage, next_task, next_first, batch_size,
                    numerics, restarts
                from run where id = ? for update""", id).map(RunStateRepository::life).findOne().map(life -> {
            life.open.addAll(sql.select(
                            "select variant, first, count, unmeasured, sends, refusals, due_at_ms from batch where run_id = ?"
                                    + (only == null ? " order by variant, first" : " and variant = ? and first = ?"),
                            only == null ? new Object[] {id} : new Object[] {id, only.getVariant(), only.getFirst()})
                    .map((row, context) -> new RunStateMachine.Open(
                            row.getInt(1),
                            row.getInt(2),
                            row.getInt(3),
                            row.getBoolean(4),
                            row.getInt(5),
                            row.getInt(6),
                            row.getLong(7)))
                    .list());
            List<Object> rowBefore = columns(life);
            Set<RunStateMachine.Open> before = Set.copyOf(life.open);
            T result = step.apply(life);
            saveBatches(sql, id, before, life.open);
            if (life.gone) {
                sql.execute("delete from run where id = ?", id);
            } else if (!columns(life).equals(rowBefore)) {
                saveRun(sql, id, life);
                if (life.state.hasEnded()) {
                    sql.execute("delete from measured where run_id = ?", id);
                }
            }
            return result;
        });
    }

    private static RunStateMachine life(ResultSet row, StatementContext context) throws SQLException {
        RunStateMachine life = new RunStateMachine(row.getLong("replicates"));
        life.replicatesDone = row.getLong("replicates_done");
        life.state = RunState.of(row.getString("state"));
        life.error = row.getString("error");
        life.notice = Optional.ofNullable(row.getString("notice"))
                .map(RunNotice.Kind::valueOf)
                .orElse(null);
        life.noticeDueAtMs = row.getLong("notice_due_at_ms");
        life.numerics = row.getInt("numerics");
        life.restarts = row.getInt("restarts");
        life.round = row.getInt("round");
        life.stage = row.getString("stage");
        life.cursor =
                new RunStateMachine.Cursor(row.getInt("next_task"), row.getInt("next_first"), row.getInt("batch_size"));
        return life;
    }

    private static List<Object> columns(RunStateMachine life) {
        return List.of(
                life.replicates,
                life.round,
                life.stage,
                life.replicatesDone,
                life.state.key(),
                Objects.toString(life.error, "").replace("\0", ""),
                Objects.toString(life.notice, ""),
                life.noticeDueAtMs,
                life.cursor.task(),
                life.cursor.first(),
                life.cursor.batchSize(),
                life.numerics,
                life.restarts,
                life.state.hasEnded(),
                life.notice != RunNotice.Kind.DELETED);
    }

    private static void saveRun(Handle sql, UUID id, RunStateMachine life) {
        sql.execute("""
                update run set replicates = ?, round = ?, stage = ?, replicates_done = ?, state = ?, error = nullif(?, ''), notice = nullif(?, ''), notice_due_at_ms = ?,
                    next_task = ?, next_first = ?, batch_size = ?, numerics = ?, restarts = ?,
                    finished_at = case when ? then coalesce(finished_at, now()) end,
                    idempotency_key = case when ? then idempotency_key end
                where id = ?""", Stream.concat(columns(life).stream(), Stream.of(id)).toArray());
    }

    private static void saveBatches(
            Handle sql, UUID id, Set<RunStateMachine.Open> before, List<RunStateMachine.Open> after) {
        Set<RunStateMachine.Open> kept = Set.copyOf(after);
        before.stream()
                .filter(batch -> !kept.contains(batch))
                .forEach(batch -> sql.execute(
                        "delete from batch where run_id = ? and variant = ? and first = ?",
                        id,
                        batch.variant(),
                        batch.first()));
        after.stream()
                .filter(batch -> !before.contains(batch))
                .forEach(batch -> sql.execute(
                        "insert into batch values (?, ?, ?, ?, ?, ?, ?, ?)",
                        id,
                        batch.variant(),
                        batch.first(),
                        batch.count(),
                        batch.unmeasured(),
                        batch.sends(),
                        batch.refusals(),
                        batch.dueAtMs()));
    }
}

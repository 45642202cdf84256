package io.epiloop.runs.internal.store;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.RunNotice;
import io.epiloop.support.RunState;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.RowMapper;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jdbi.v3.core.statement.Query;
import org.jspecify.annotations.Nullable;

/** Keeps each {@link RunStateMachine} in the tables {@code run} and {@code batch}. */
public final class RunStateRepository {
    /** The columns of {@code run} that belong to the state machine. It is public so that Jdbi can call its methods. */
    public record Row(
            RunState state,
            @Nullable String error,
            long replicates,
            long replicatesDone,
            int numerics,
            int restarts,
            int round,
            String stage,
            int nextTask,
            int nextFirst,
            int batchSize,
            RunNotice.@Nullable Kind notice,
            long noticeDueAtMs) {
        static Row of(RunStateMachine machine) {
            return new Row(
                    machine.state,
                    // PostgreSQL's text cannot hold NUL.
                    machine.error == null ? null : machine.error.replace("\0", ""),
                    machine.replicates,
                    machine.replicatesDone,
                    machine.numerics,
                    machine.restarts,
                    machine.round,
                    machine.stage,
                    machine.cursor.task(),
                    machine.cursor.first(),
                    machine.cursor.batchSize(),
                    machine.notice,
                    machine.noticeDueAtMs);
        }

        RunStateMachine machine() {
            RunStateMachine machine = new RunStateMachine(replicates);
            machine.state = state;
            machine.error = error;
            machine.replicatesDone = replicatesDone;
            machine.numerics = numerics;
            machine.restarts = restarts;
            machine.round = round;
            machine.stage = stage;
            machine.cursor = new RunStateMachine.Cursor(nextTask, nextFirst, batchSize);
            machine.notice = notice;
            machine.noticeDueAtMs = noticeDueAtMs;
            return machine;
        }
    }

    private static final RowMapper<Row> ROW = ConstructorMapper.of(Row.class);
    static final String BATCH_COLUMNS =
            "variant, first, count, unmeasured, phase, lease, worker, lost_workers, delivered_at_ms";

    private RunStateRepository() {}

    /**
     * Locks the run's row, lets a function change its state machine, and writes what changed. It must be called in a transaction.
     *
     * @param only if not null, the machine is given this open batch and no other
     * @return what the function returned; empty if there is no such run
     */
    public static <T> Optional<T> apply(
            Handle sql, UUID id, @Nullable BatchId only, Function<RunStateMachine, T> change) {
        Optional<Row> locked = sql.createQuery("""
                select state, error, replicates, replicates_done, numerics, restarts, round, stage,
                    next_task, next_first, batch_size, notice, notice_due_at_ms
                from run where id = :id for update""").bind("id", id).map(ROW).findOne();
        return locked.map(before -> {
            RunStateMachine machine = before.machine();
            List<OpenBatch> openBefore = openBatches(sql, id, only);
            if (!before.state().hasEnded()) {
                machine.open.addAll(openBefore);
            }
            T result = change.apply(machine);
            saveBatches(sql, id, openBefore, machine.open);
            Row after = Row.of(machine);
            if (machine.deleted) {
                sql.createUpdate("delete from run where id = :id")
                        .bind("id", id)
                        .execute();
            } else if (!after.equals(before)) {
                saveRun(sql, id, after);
                if ((after.state().hasEnded() && !before.state().hasEnded()) || after.restarts() != before.restarts()) {
                    StudyRepository.forget(sql, id);
                }
            }
            return result;
        });
    }

    private static List<OpenBatch> openBatches(Handle sql, UUID id, @Nullable BatchId only) {
        String all = "select " + BATCH_COLUMNS + " from batch where run_id = :id";
        Query query = only == null
                ? sql.createQuery(all + " order by variant, first")
                : sql.createQuery(all + " and variant = :variant and first = :first")
                        .bind("variant", only.getVariant())
                        .bind("first", only.getFirst());
        return query.bind("id", id).map((row, context) -> batch(row)).list();
    }

    static OpenBatch batch(ResultSet row) throws SQLException {
        // Nearly every list is empty, and reading an array costs more than the rest of the row.
        List<String> lostWorkers = row.getString("lost_workers").equals("{}")
                ? List.of()
                : List.of((String[]) row.getArray("lost_workers").getArray());
        return new OpenBatch(
                row.getInt("variant"),
                row.getInt("first"),
                row.getInt("count"),
                row.getBoolean("unmeasured"),
                OpenBatch.Phase.valueOf(row.getString("phase")),
                row.getInt("lease"),
                row.getString("worker"),
                lostWorkers,
                row.getLong("delivered_at_ms"));
    }

    /** A run that is being deleted gives up its idempotency key at once, so that the key can be used again. */
    private static void saveRun(Handle sql, UUID id, Row row) {
        sql.createUpdate("""
                update run set state = :stateKey, error = :error, replicates = :replicates, replicates_done = :replicatesDone,
                    numerics = :numerics, restarts = :restarts, round = :round, stage = :stage,
                    next_task = :nextTask, next_first = :nextFirst, batch_size = :batchSize,
                    notice = :notice, notice_due_at_ms = :noticeDueAtMs,
                    finished_at = case when :hasEnded then coalesce(finished_at, now()) end,
                    idempotency_key = case when :keepsKey then idempotency_key end
                where id = :id""")
                .bindMethods(row)
                .bind("stateKey", row.state().key())
                .bind("hasEnded", row.state().hasEnded())
                .bind("keepsKey", row.notice() != RunNotice.Kind.DELETED)
                .bind("id", id)
                .execute();
    }

    /** A batch that stays open keeps its row, and with it the progress that {@link ActiveRunStore#noteProgress} has recorded. */
    private static void saveBatches(Handle sql, UUID id, List<OpenBatch> before, List<OpenBatch> after) {
        Set<List<Integer>> stillOpen =
                after.stream().map(RunStateRepository::key).collect(Collectors.toSet());
        executeForEach(
                sql,
                "delete from batch where run_id = :id and variant = :variant and first = :first",
                id,
                before.stream().filter(batch -> !stillOpen.contains(key(batch))).toList());
        executeForEach(sql, """
                insert into batch (run_id, variant, first, count, unmeasured, phase, lease, worker, lost_workers, delivered_at_ms)
                values (:id, :variant, :first, :count, :unmeasured, :phase, :lease, :worker, :lostWorkers, :deliveredAtMs)
                on conflict (run_id, variant, first) do update set unmeasured = excluded.unmeasured, phase = excluded.phase,
                    lease = excluded.lease, worker = excluded.worker, lost_workers = excluded.lost_workers,
                    delivered_at_ms = excluded.delivered_at_ms""", id, without(after, before));
    }

    private static List<Integer> key(OpenBatch batch) {
        return List.of(batch.variant(), batch.first(), batch.count());
    }

    private static List<OpenBatch> without(List<OpenBatch> batches, List<OpenBatch> others) {
        Set<OpenBatch> excluded = Set.copyOf(others);
        return batches.stream().filter(batch -> !excluded.contains(batch)).toList();
    }

    private static void executeForEach(Handle sql, String statement, UUID id, List<OpenBatch> batches) {
        if (!batches.isEmpty()) {
            try (PreparedBatch rows = sql.prepareBatch(statement)) {
                batches.forEach(batch -> rows.bindMethods(batch).bind("id", id).add());
                rows.execute();
            }
        }
    }
}

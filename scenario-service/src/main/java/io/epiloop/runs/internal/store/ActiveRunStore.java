package io.epiloop.runs.internal.store;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.ControllerBinding;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Reads all active runs at once for the scheduler, and records what their workers report. */
@Singleton
public final class ActiveRunStore {
    private static final String IS_ACTIVE = " (notice is not null or state in ('queued', 'running')) ";

    private final Jdbi database;

    ActiveRunStore(RunStore runs) {
        database = runs.database();
    }

    /** Oldest first, each with its batches in the order of their replicates. */
    public List<ActiveRun> all() {
        return database.withHandle(sql -> {
            Map<UUID, List<ActiveRun.Controller>> controllers = controllers(sql);
            Map<UUID, ActiveRun> runs = new LinkedHashMap<>();
            sql.createQuery("""
                            select id, restarts, state not in ('queued', 'running') as has_ended,
                                notice is not null as has_notice, replicates_done > 0 as has_results,
                                replicates - replicates_done as replicates_left, waiting_for,
                            """ + RunStateRepository.BATCH_COLUMNS + " from run left join batch on run_id = id where"
                            + IS_ACTIVE + "order by created_at, id, variant, first")
                    .reduceResultSet(runs, (found, row, context) -> {
                        UUID id = row.getObject("id", UUID.class);
                        ActiveRun run = found.get(id);
                        if (run == null) {
                            run = run(id, row, controllers.getOrDefault(id, List.of()));
                            found.put(id, run);
                        }
                        if (row.getString("phase") != null) {
                            run.batches().add(RunStateRepository.batch(row));
                        }
                        return found;
                    });
            return List.copyOf(runs.values());
        });
    }

    private static ActiveRun run(UUID id, ResultSet row, List<ActiveRun.Controller> controllers) throws SQLException {
        return new ActiveRun(
                id,
                row.getInt("restarts"),
                row.getBoolean("has_ended"),
                row.getBoolean("has_notice"),
                row.getBoolean("has_results"),
                row.getLong("replicates_left"),
                row.getString("waiting_for"),
                controllers,
                new ArrayList<>());
    }

    private static Map<UUID, List<ActiveRun.Controller>> controllers(Handle sql) {
        return sql.createQuery("""
                        select id, run_controller.name, coalesce(fingerprint, '') as fingerprint, answered
                        from run join run_controller on run_id = id where""" + IS_ACTIVE)
                .reduceResultSet(new HashMap<UUID, List<ActiveRun.Controller>>(), (found, row, context) -> {
                    found.computeIfAbsent(row.getObject("id", UUID.class), id -> new ArrayList<>())
                            .add(new ActiveRun.Controller(
                                    row.getString("name"), row.getString("fingerprint"), row.getBoolean("answered")));
                    return found;
                });
    }

    /**
     * Records how many replicates of some open batches have been simulated. A batch keeps the furthest point that any attempt has
     * reached, so one that is repeated does not go back. Rows that are locked are left for the next report, which rules out a deadlock.
     */
    public void noteProgress(Map<BatchId, Double> simulated) {
        if (simulated.isEmpty()) {
            return;
        }
        List<BatchId> ids = List.copyOf(simulated.keySet());
        database.useHandle(sql -> sql.createUpdate("""
                        with further as (
                            select batch.run_id, batch.variant, batch.first, least(news.simulated, count) as simulated
                            from unnest(cast(:runs as uuid[]), :restarts, :variants, :firsts, :simulated)
                                as news (run_id, restarts, variant, first, simulated)
                            join batch using (run_id, variant, first)
                            join run on run.id = batch.run_id and run.restarts = news.restarts
                            where least(news.simulated, count) > batch.simulated
                            for update of batch skip locked)
                        update batch set simulated = further.simulated from further
                        where (batch.run_id, batch.variant, batch.first) = (further.run_id, further.variant, further.first)""")
                .bindArray(
                        "runs",
                        String.class,
                        ids.stream().map(BatchId::getRunId).toList())
                .bindArray(
                        "restarts",
                        Integer.class,
                        ids.stream().map(BatchId::getRestarts).toList())
                .bindArray(
                        "variants",
                        Integer.class,
                        ids.stream().map(BatchId::getVariant).toList())
                .bindArray(
                        "firsts",
                        Integer.class,
                        ids.stream().map(BatchId::getFirst).toList())
                .bindArray(
                        "simulated",
                        Double.class,
                        ids.stream().map(simulated::get).toList())
                .execute());
    }

    /** Records what the run waits for, or null for nothing. */
    public void noteWait(UUID run, @Nullable String waitingFor) {
        database.useHandle(sql -> sql.createUpdate("update run set waiting_for = :text where id = :run")
                .bind("text", waitingFor == null ? null : waitingFor.replace("\0", ""))
                .bind("run", run)
                .execute());
    }

    /** Records that an external controller has answered a batch, unless the run has started again since. */
    public void noteAnswer(BatchId batch, String controller) {
        UUID run = UUID.fromString(batch.getRunId());
        database.useTransaction(sql -> {
            // Binding a run takes the same lock, so a run is either bound or marked as answered.
            if (sql.select("select restarts from run where id = ? for update", run)
                    .mapTo(int.class)
                    .findOne()
                    .equals(Optional.of(batch.getRestarts()))) {
                sql.execute("update run_controller set answered = true where run_id = ? and name = ?", run, controller);
            }
        });
    }

    /** The external controllers to which the run is bound. */
    public static List<ControllerBinding> bindings(Handle sql, UUID run) {
        return sql.select(
                        "select name, fingerprint, owner from run_controller where run_id = ? and fingerprint is not null order by name",
                        run)
                .map((row, context) -> ControllerBinding.newBuilder()
                        .setName(row.getString("name"))
                        .setFingerprint(row.getString("fingerprint"))
                        .setOwner(row.getString("owner"))
                        .build())
                .list();
    }
}

package io.epiloop.runs.internal.store;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress;
import io.epiloop.runs.Run;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.Refusal;
import io.epiloop.support.RunState;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.nio.ByteBuffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.StatementContext;
import org.jspecify.annotations.Nullable;

/** The runs in the database. */
@Singleton
public final class RunStore {
    private static final String VISIBLE = """
            select id, name, state, error, replicates, replicates_done, created_at, finished_at,
                case when state = 'running' and awaited_at > now() - interval '12 seconds'
                    then 'waiting for the external controller ' || awaited else nullif(stage, '') end as stage
            from run where notice is distinct from 'DELETED'
            """;

    private final Jdbi database;
    private final int mostUnfinished;

    RunStore(
            @io.quarkus.agroal.DataSource("runs") DataSource source,
            @ConfigProperty(name = "epiloop.max-queued-runs") int mostUnfinished) {
        this.database = Jdbi.create(source);
        this.mostUnfinished = mostUnfinished;
    }

    public Jdbi database() {
        return database;
    }

    /** Returns the id of the new run, or of the one that this key and request made before. */
    public UUID accept(Scenario scenario, @Nullable String idempotencyKey, byte[] request) {
        UUID fresh = UUID.randomUUID();
        return database.inTransaction(sql -> {
            // Submissions take turns, so that they cannot pass the limit together.
            sql.execute("select pg_advisory_xact_lock('run'::regclass::oid::bigint)");
            UUID id = sql.createQuery("""
                    insert into run (id, name, scenario, replicates, numerics, idempotency_key, request_sha256)
                    values (?, ?, ?, ?, ?, ?, sha256(?))
                    on conflict (idempotency_key) do update set idempotency_key = excluded.idempotency_key
                    where run.request_sha256 = excluded.request_sha256
                    returning id""")
                    .bind(0, fresh)
                    .bind(1, scenario.name())
                    .bind(2, scenario.json())
                    .bind(3, scenario.replicates())
                    .bind(4, Numerics.VERSION)
                    .bind(5, idempotencyKey)
                    .bind(6, request)
                    .mapTo(UUID.class)
                    .findOne()
                    .orElseThrow(() -> new Refusal(
                            Response.Status.CONFLICT, "this Idempotency-Key was used for another scenario"));
            if (id.equals(fresh)
                    && sql.select("select count(*) from run where state in ('queued', 'running')")
                                    .mapTo(int.class)
                                    .one()
                            > mostUnfinished) {
                throw new Refusal(
                        Response.Status.TOO_MANY_REQUESTS,
                        "the limit of " + mostUnfinished
                                + " unfinished runs is reached (EPILOOP_MAX_QUEUED_RUNS); wait, or cancel one");
            }
            return id;
        });
    }

    public Run get(UUID id) {
        return database.withHandle(sql -> sql.select(VISIBLE + "and id = ?", id)
                        .map(RunStore::run)
                        .findOne())
                .orElseThrow(() -> Refusal.noSuchRun(id));
    }

    /** Newest first. */
    public List<Run> list(int limit, int offset) {
        return database.withHandle(
                sql -> sql.select(VISIBLE + "order by created_at desc, id limit ? offset ?", limit, offset)
                        .map(RunStore::run)
                        .list());
    }

    /** The runs for which something may be owed, oldest first. */
    public List<UUID> unsettled() {
        return database.withHandle(sql -> sql.select(
                        "select id from run where notice is not null or state in ('queued', 'running') order by created_at")
                .mapTo(UUID.class)
                .list());
    }

    /** One transaction. Nothing happens if there is no such run. */
    public void tell(UUID id, Consumer<RunStateMachine> news) {
        tell(id, null, news);
    }

    /** For news that touches no other batch, so that its cost does not grow with the window. */
    public void tell(BatchId batch, Consumer<RunStateMachine> news) {
        tell(UUID.fromString(batch.getRunId()), batch, RunStateMachine.unlessOutdated(batch.getRestarts(), news));
    }

    /** The outcomes are kept in the transaction that notes them. */
    public void take(Progress.Measured measured) {
        BatchId batch = measured.getBatch();
        UUID id = UUID.fromString(batch.getRunId());
        database.useTransaction(sql -> RunStateRepository.apply(sql, id, batch, life -> {
            if (life.restarts != batch.getRestarts()) {
                return life;
            }
            if (life.measured(batch.getVariant(), batch.getFirst())) {
                record(sql, id, measured);
            }
            if (measured.getIsTrial()) {
                life.stored(batch.getVariant(), batch.getFirst());
            }
            return life;
        }));
    }

    /** Keeps what a worker has measured. Nothing happens if it is known already. */
    private static void record(Handle sql, UUID run, Progress.Measured measured) {
        BatchId batch = measured.getBatch();
        if (measured.getValuesCount() != (long) measured.getOutcomesCount() * batch.getCount()) {
            throw new IllegalArgumentException("the values do not fit the batch");
        }
        for (int i = 0; i < measured.getOutcomesCount(); i++) {
            ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * batch.getCount());
            measured.getValuesList()
                    .subList(i * batch.getCount(), (i + 1) * batch.getCount())
                    .forEach(bytes::putDouble);
            sql.execute(
                    "insert into measured values (?, ?, ?, ?, ?) on conflict do nothing",
                    run,
                    batch.getVariant(),
                    measured.getOutcomes(i),
                    batch.getFirst(),
                    bytes.array());
        }
    }

    /** A null controller has answered. */
    public void noteWait(UUID id, @Nullable String controller) {
        database.useHandle(sql -> sql.execute(
                "update run set awaited = ?, awaited_at = case when ? then now() end where id = ?",
                controller,
                controller != null,
                id));
    }

    public static String scenario(Handle sql, UUID id) {
        return sql.select("select scenario from run where id = ?", id)
                .mapTo(String.class)
                .one();
    }

    private void tell(UUID id, @Nullable BatchId only, Consumer<RunStateMachine> news) {
        database.useTransaction(sql -> RunStateRepository.apply(sql, id, only, life -> {
            news.accept(life);
            return life;
        }));
    }

    private static Run run(ResultSet row, StatementContext context) throws SQLException {
        OffsetDateTime finished = row.getObject("finished_at", OffsetDateTime.class);
        return new Run(
                row.getObject("id", UUID.class),
                row.getString("name"),
                RunState.of(row.getString("state")),
                row.getString("error"),
                row.getString("stage"),
                row.getLong("replicates"),
                row.getLong("replicates_done"),
                row.getObject("created_at", OffsetDateTime.class).toInstant(),
                finished == null ? null : finished.toInstant());
    }
}

package io.epiloop.runs.internal.store;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.Progress;
import io.epiloop.runs.Run;
import io.epiloop.runs.internal.config.ScenarioServiceConfig;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.Refusal;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** The runs in the database. */
@Singleton
public final class RunStore {
    private final Jdbi database;
    private final int mostUnfinished;

    RunStore(@io.quarkus.agroal.DataSource("runs") DataSource source, ScenarioServiceConfig config) {
        this.database = Jdbi.create(source);
        this.mostUnfinished = config.maxQueuedRuns();
    }

    public Jdbi database() {
        return database;
    }

    /**
     * Stores a new run and returns its id. If this key was used before with the same request, returns the id of that run.
     *
     * @param whenNew adds to a new run in the same transaction, and may refuse it
     */
    public UUID accept(
            Scenario scenario, @Nullable String idempotencyKey, byte[] request, BiConsumer<Handle, UUID> whenNew) {
        UUID fresh = UUID.randomUUID();
        return database.inTransaction(sql -> {
            // Submissions take turns, so that they cannot pass the limit together.
            sql.execute("select pg_advisory_xact_lock('run'::regclass::oid::bigint)");
            UUID id = sql.createQuery("""
                    insert into run (id, name, scenario, replicates, numerics, idempotency_key, request_sha256)
                    values (:id, :name, :scenario, :replicates, :numerics, :key, sha256(:request))
                    on conflict (idempotency_key) do update set idempotency_key = excluded.idempotency_key
                    where run.request_sha256 = excluded.request_sha256
                    returning id""")
                    .bind("id", fresh)
                    .bind("name", scenario.name())
                    .bind("scenario", scenario.json())
                    .bind("replicates", scenario.replicates())
                    .bind("numerics", Numerics.VERSION)
                    .bind("key", idempotencyKey)
                    .bind("request", request)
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
            if (id.equals(fresh)) {
                whenNew.accept(sql, id);
            }
            return id;
        });
    }

    /** The run with this id, or the only one whose id starts so. */
    public Run get(String idOrPrefix) {
        return database.withHandle(sql -> RunList.find(sql, idOrPrefix));
    }

    public RunList.Page list(RunQuery query) {
        return database.withHandle(sql -> RunList.page(sql, query));
    }

    /**
     * Fails an unfinished run, and returns whether it was one. It writes only the table {@code run}, so it works where a fault in
     * another table keeps the state machine from loading. The run's batches go when it next loads.
     */
    public boolean fail(UUID id, String cause) {
        return !failUnfinished(id, cause).isEmpty();
    }

    /** As {@link #fail}, for a fault that holds up every run. Returns the runs that it failed. */
    public List<UUID> failAll(String cause) {
        return failUnfinished(null, cause);
    }

    private List<UUID> failUnfinished(@Nullable UUID only, String cause) {
        return database.withHandle(sql -> sql.createQuery("""
                        update run set state = 'failed', error = :cause, stage = '', notice = 'FAILED', notice_due_at_ms = 0,
                            finished_at = now()
                        where state in ('queued', 'running') and id = coalesce(cast(:only as uuid), id) returning id""")
                .bind("cause", cause.replace("\0", ""))
                .bind("only", only == null ? null : only.toString())
                .mapTo(UUID.class)
                .list());
    }

    /** Applies news to a run's state machine in one transaction. Nothing happens if there is no such run. */
    public void tell(UUID id, Consumer<RunStateMachine> news) {
        tell(id, null, news);
    }

    /** For news of one batch. No other batch is loaded, so the cost does not grow with the number in flight. */
    public void tell(BatchId batch, Consumer<RunStateMachine> news) {
        tell(UUID.fromString(batch.getRunId()), batch, RunStateMachine.unlessOutdated(batch.getRestarts(), news));
    }

    /** Keeps a batch's watched outcomes. A trial has no other result, so this also closes its batch. */
    public void keepOutcomes(Progress.Measured measured) {
        BatchId batch = measured.getBatch();
        UUID id = UUID.fromString(batch.getRunId());
        database.useTransaction(sql -> RunStateRepository.apply(sql, id, batch, machine -> {
            if (machine.restarts != batch.getRestarts()) {
                return machine;
            }
            if (machine.measured(batch.getVariant(), batch.getFirst())) {
                StudyRepository.addOutcomes(sql, id, measured);
            }
            if (measured.getIsTrial()) {
                machine.stored(batch.getVariant(), batch.getFirst());
            }
            return machine;
        }));
    }

    /** The run's resolved scenario, as JSON. */
    public static String scenario(Handle sql, UUID id) {
        return sql.createQuery("select scenario from run where id = :id")
                .bind("id", id)
                .mapTo(String.class)
                .one();
    }

    private void tell(UUID id, @Nullable BatchId only, Consumer<RunStateMachine> news) {
        database.useTransaction(sql -> RunStateRepository.apply(sql, id, only, machine -> {
            news.accept(machine);
            return machine;
        }));
    }
}

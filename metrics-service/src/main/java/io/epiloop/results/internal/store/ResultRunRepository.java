package io.epiloop.results.internal.store;

import io.epiloop.analysis.Results;
import io.epiloop.analysis.Study;
import io.epiloop.protocol.RunNotice;
import io.epiloop.results.Standing;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.RunState;
import io.epiloop.support.Scenarios;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.UUID;
import javax.sql.DataSource;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;

/** metrics-service's own table of runs, which it keeps up to date from the notices of scenario-service. */
@Singleton
public final class ResultRunRepository {
    private final Jdbi database;
    private final Scenarios scenarios;

    ResultRunRepository(@io.quarkus.agroal.DataSource("results") DataSource source, Scenarios scenarios) {
        this.database = Jdbi.create(source)
                .registerArrayType(String.class, "text")
                .registerArrayType(Integer.class, "int4")
                .registerRowMapper(ConstructorMapper.factory(Standing.class))
                .registerRowMapper(ConstructorMapper.factory(SummaryTable.Row.class));
        this.scenarios = scenarios;
    }

    Jdbi database() {
        return database;
    }

    /** Applies a notice. One that comes twice changes nothing. */
    public void follow(RunNotice notice) {
        UUID id = UUID.fromString(notice.getRunId());
        database.useTransaction(sql -> {
            // A batch holds this lock shared while it is stored, so a notice never takes effect in the middle of one.
            TransactionLocks.exclusive(sql, id.toString());
            switch (notice.getKind()) {
                case OPENED -> open(sql, id, notice);
                case FAILED -> close(sql, id, RunState.FAILED, notice.getError());
                case CANCELLED -> close(sql, id, RunState.CANCELLED, "");
                case FOUND -> new ConclusionStore(sql, id).found(notice.getConclusion());
                case SETTLED ->
                    new ConclusionStore(sql, id).settled(submittedScenario(sql, id), notice.getConclusion());
                case DELETED ->
                    sql.createUpdate("delete from run where id = :run")
                            .bind("run", id)
                            .execute();
                case KIND_UNSPECIFIED, UNRECOGNIZED -> throw new IllegalArgumentException("unknown kind of notice");
            }
        });
    }

    public Optional<Standing> find(UUID id) {
        return database.withHandle(
                sql -> sql.select("""
                select id, name, state, error, replicates, replicates_done, events,
                    greatest(0, round(extract(epoch from merged_at - started_at), 3)) as simulation_seconds
                from run where id = :run""").bind("run", id).mapTo(Standing.class).findOne());
    }

    /** The run's results so far. They are read from the database as they are asked for. */
    public Results results(Standing run) {
        return new StoredResults(database, run, database.withHandle(sql -> scenario(sql, run.id())));
    }

    /** The run's scenario, with the parameters and the numbers of replicates that its study has found so far. */
    Scenario scenario(Handle sql, UUID id) {
        return Study.concluded(submittedScenario(sql, id), new ConclusionStore(sql, id).read());
    }

    private Scenario submittedScenario(Handle sql, UUID id) {
        return scenarios.of(
                id,
                Datasets.UNOPENED,
                () -> sql.select("select scenario from run where id = :run")
                        .bind("run", id)
                        .mapTo(String.class)
                        .one());
    }

    /** If the run has started again, its old row is deleted, and all its results go with that row. */
    private void open(Handle sql, UUID id, RunNotice notice) {
        Scenario scenario = scenarios.of(id, Datasets.UNOPENED, notice::getScenario);
        sql.createUpdate("delete from run where id = :run and restarts < :restarts")
                .bind("run", id)
                .bind("restarts", notice.getRestarts())
                .execute();
        int opened = sql.createUpdate("""
                insert into run (id, name, scenario, replicates, restarts)
                values (:run, :name, :scenario, :replicates, :restarts)
                on conflict do nothing""")
                .bind("run", id)
                .bind("name", scenario.name())
                .bind("scenario", notice.getScenario())
                .bind("replicates", scenario.replicates())
                .bind("restarts", notice.getRestarts())
                .execute();
        if (opened > 0) {
            ControllerTable.add(sql, id, notice.getControllersList());
        }
    }

    private static void close(Handle sql, UUID id, RunState state, String error) {
        sql.createUpdate("update run set state = :state, error = nullif(:error, '') where id = :run")
                .bind("state", state.key())
                .bind("error", error)
                .bind("run", id)
                .execute();
        sql.createUpdate("delete from chunk where run_id = :run")
                .bind("run", id)
                .execute();
        sql.createUpdate("delete from summary where run_id = :run")
                .bind("run", id)
                .execute();
    }
}

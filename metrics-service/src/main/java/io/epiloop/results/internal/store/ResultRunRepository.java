package io.epiloop.results.internal.store;

import io.epiloop.analysis.Study;
import io.epiloop.protocol.RunNotice;
import io.epiloop.results.Standing;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import io.epiloop.support.RunState;
import io.epiloop.support.Scenarios;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import java.util.UUID;
import javax.sql.DataSource;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.StatementContext;

/** The runs that metrics-service knows of. It follows the notices of scenario-service. */
@Singleton
public final class ResultRunRepository {
    private static final String STANDING = """
            select id, name, state, error, replicates, replicates_done, events,
                greatest(0, round(extract(epoch from merged_at - started_at), 3)) as seconds
            from run
            """;

    private final Jdbi database;
    private final Scenarios scenarios;

    ResultRunRepository(@io.quarkus.agroal.DataSource("results") DataSource source, Scenarios scenarios) {
        this.database =
                Jdbi.create(source).registerArrayType(double.class, "float8").registerArrayType(String.class, "text");
        this.scenarios = scenarios;
    }

    public Jdbi database() {
        return database;
    }

    public void follow(RunNotice notice) {
        UUID id = UUID.fromString(notice.getRunId());
        database.useTransaction(sql -> {
            lock(sql, id, false);
            switch (notice.getKind()) {
                case OPENED -> {
                    Scenario scenario = scenarios.of(id, Datasets.UNOPENED, notice::getScenario);
                    sql.execute("delete from run where id = ? and restarts < ?", id, notice.getRestarts());
                    sql.execute(
                            "insert into run (id, name, scenario, replicates, restarts) values (?, ?, ?, ?, ?) on conflict do nothing",
                            id,
                            scenario.name(),
                            notice.getScenario(),
                            scenario.replicates(),
                            notice.getRestarts());
                }
                case FAILED -> close(sql, id, RunState.FAILED, notice.getError());
                case CANCELLED -> close(sql, id, RunState.CANCELLED, "");
                case FOUND -> new Conclusions(sql, id).found(notice.getConclusion());
                case SETTLED -> new Conclusions(sql, id).settled(written(sql, id), notice.getConclusion());
                case DELETED -> sql.execute("delete from run where id = ?", id);
                case KIND_UNSPECIFIED, UNRECOGNIZED -> throw new IllegalArgumentException("unknown kind of notice");
            }
        });
    }

    /** Until the transaction ends. Batches share the lock, and a notice has it alone. */
    static void lock(Handle sql, UUID id, boolean shared) {
        sql.execute(
                "select pg_advisory_xact_lock" + (shared ? "_shared" : "") + "(hashtextextended(?, 0))", id.toString());
    }

    public Optional<Standing> find(UUID id) {
        return database.withHandle(sql -> sql.select(STANDING + "where id = ?", id)
                .map(ResultRunRepository::standing)
                .findOne());
    }

    /** As far as it is concluded. */
    public Scenario scenario(Handle sql, UUID id) {
        return Study.concluded(written(sql, id), new Conclusions(sql, id).read());
    }

    private Scenario written(Handle sql, UUID id) {
        return scenarios.of(
                id,
                Datasets.UNOPENED,
                () -> sql.select("select scenario from run where id = ?", id)
                        .mapTo(String.class)
                        .one());
    }

    private static void close(Handle sql, UUID id, RunState state, String error) {
        sql.execute("update run set state = ?, error = nullif(?, '') where id = ?", state.key(), error, id);
        sql.execute("delete from chunk where run_id = ?", id);
        sql.execute("delete from summary where run_id = ?", id);
    }

    private static Standing standing(ResultSet row, StatementContext context) throws SQLException {
        return new Standing(
                row.getObject("id", UUID.class),
                row.getString("name"),
                RunState.of(row.getString("state")),
                row.getString("error"),
                row.getLong("replicates"),
                row.getLong("replicates_done"),
                row.getLong("events"),
                row.getDouble("seconds"));
    }
}

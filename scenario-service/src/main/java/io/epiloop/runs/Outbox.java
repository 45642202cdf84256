package io.epiloop.runs;

import io.epiloop.protocol.Batch;
import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.support.Publisher;
import io.epiloop.support.Scenarios;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * Publishes what the database says is owed: a run's notice until it is confirmed, and its batches until they are
 * stored. Whatever Kafka loses is therefore sent again.
 */
@Singleton
final class Outbox {
    private final Jdbi database;
    private final Scenarios scenarios;
    private final Datasets datasets;
    private final Publisher publisher;
    private final int window;
    private final Counter batchesSent;
    private final Counter batchesRetried;
private int nextPartition;

    Outbox(
            RunStore runs,
            DatasetStore store,
            Scenarios scenarios,
            Publisher publisher,
            MeterRegistry meters,
            @ConfigProperty(name = "epiloop.window") int window) {
        if (window < 1) {
            throw new IllegalArgumentException("EPILOOP_WINDOW must be at least 1");
        }
        this.database = runs.database();
        this.scenarios = scenarios;
        this.datasets = store.datasets();
        this.publisher = publisher;
        this.window = window; this.batchesRetried = meters.counter("epiloop.runs.batches.retried");
        this.batchesSent = meters.counter("epiloop.runs.batches.sent");
    }

    /** After a start nothing is known to be on a topic. */
    void makeAllDue() {
        database.useHandle(sql -> sql.execute("update batch set due_at = now()"));
    }

    /** The runs for which something may be owed, oldest first. */
    List<UUID> unsettled() {
        return database.withHandle(sql -> sql.select(
                        "select id from run where notice is not null or state in ('queued', 'running') order by created_at")
                .mapTo(UUID.class)
                .list());
    }

    /** Records go out after their rows are committed. If they do not arrive, the rows fall due again. */
    void serve(UUID run) {
        List<RunNotice> notices = database.withHandle(sql -> dueNotice(sql, run));
        List<Batch> batches = database.inTransaction(sql -> dueBatches(sql, run));
        List<CompletableFuture<Void>> sent = new ArrayList<>();
        notices.forEach(notice -> sent.add(publisher.send(Topic.RUNS, run.toString(), notice)));
        batches.forEach(batch -> sent.add(publisher.send(Topic.BATCHES, nextPartition++, run.toString(), batch)));
        sent.forEach(CompletableFuture::join);
        batchesSent.increment(batches.size());
    }

    private static List<RunNotice> dueNotice(Handle sql, UUID run) {
        return sql.select("""
                update run set notice_due_at = now() + interval '10 seconds'
                where id = ? and notice is not null and notice_due_at <= now()
                returning notice, case when notice = 'OPENED' then scenario else '' end, coalesce(error, '')""", run)
                .map((row, context) -> RunNotice.newBuilder()
                        .setRunId(run.toString())
                        .setKind(RunNotice.Kind.valueOf(row.getString(1)))
                        .setScenario(row.getString(2))
                        .setError(row.getString(3))
                        .build())
                .list();
    }

    /** Batches wait for the confirmed opening, so that no result reaches metrics-service before its run does. */
    private List<Batch> dueBatches(Handle sql, UUID run) {
        Optional<Cursor> cursor = sql.select("""
                select next_variant, next_first, batch_size from run
                where id = ? and notice is null and state in ('queued', 'running') for update""", run)
                .map((row, context) -> new Cursor(row.getInt(1), row.getInt(2), row.getInt(3)))
                .findOne();
        if (cursor.isEmpty()) {
            return List.of();
        }
        Scenario scenario = scenarios.of(
                run,
                datasets,
                () -> sql.select("select scenario from run where id = ?", run)
                        .mapTo(String.class)
                        .one());
        fillWindow(sql, run, scenario, cursor.get());
        // The wait doubles with each send, because a batch may be slow or queued and not lost.
        return sql.select("""
                with due as (
                    update batch set sends = sends + 1, due_at = now() + interval '2 minutes' * 2 ^ least(sends, 6)
                    where run_id = ? and due_at <= now() returning variant, first, count, sends)
                select * from due order by variant, first""", run)
                .map((row, context) -> {
                    batchesRetried.increment(row.getInt(4) > 1 ? 1 : 0);
Variant variant = scenario.variants().get(row.getInt(1));
                    BatchId id = BatchId.newBuilder()
                            .setRunId(run.toString())
                            .setVariant(row.getInt(1))
                            .setFirst(row.getInt(2))
                            .setCount(row.getInt(3))
                            .build();
                    return Batch.newBuilder()
                            .setId(id)
                            .setVariantName(variant.name())
                            .setScenario(variant.json())
                            .build();
                })
                .list();
    }

    private void fillWindow(Handle sql, UUID run, Scenario scenario, Cursor start) {
        int open = sql.select("select count(*) from batch where run_id = ?", run)
                .mapTo(int.class)
                .one();
        Cursor cursor = start;
        for (; open < window && !cursor.isAtEnd(scenario); open++) {
            cursor = cursor.sized(scenario, window);
            sql.execute(
                    "insert into batch (run_id, variant, first, count) values (?, ?, ?, ?)",
                    run,
                    cursor.variant(),
                    cursor.first(),
                    cursor.count(scenario));
            cursor = cursor.next(scenario);
        }
        if (!cursor.equals(start)) {
            sql.execute(
                    "update run set state = 'running', next_variant = ?, next_first = ?, batch_size = ? where id = ?",
                    cursor.variant(),
                    cursor.first(),
                    cursor.batchSize(),
                    run);
        }
    }
}

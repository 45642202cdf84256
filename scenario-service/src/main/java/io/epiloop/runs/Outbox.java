package io.epiloop.runs;

import io.epiloop.engine.BatchSize;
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
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Publishes what a run's {@link Life} says is owed. Records go out after that is committed; if they are lost, they fall due again. */
@Singleton
final class Outbox {
    private record Letters(List<RunNotice> notices, List<Batch> batches) {}

    private record ScenarioPlan(UUID run, Scenario scenario, Window window) implements Life.Plan {
        @Override
        public int variants() {
            return scenario.variants().size();
        }

        @Override
        public int replicates(int variant) {
            return scenario.variants().get(variant).simulation().replicates();
        }

        @Override
        public int batchSize(int variant, int pieces) {
            return BatchSize.of(scenario.variants().get(variant), pieces, window.batchSeconds());
        }

        @Override
        public int measuredSize(int variant) {
            return window.measuredSize(run, variant);
        }
    }

    private final Jdbi database;
    private final Scenarios scenarios;
    private final Datasets datasets;
    private final Publisher publisher;
    private final Window window;
    private final long resendMs;
    private final Counter batchesSent;
    private final Counter batchesRetried;
    private int nextPartition;

    Outbox(
            RunStore runs,
            DatasetStore store,
            Scenarios scenarios,
            Publisher publisher,
            Window window,
            MeterRegistry meters,
            @ConfigProperty(name = "epiloop.resend-seconds") int resendSeconds) {
        this.database = runs.database();
        this.scenarios = scenarios;
        this.datasets = store.datasets();
        this.publisher = publisher;
        this.window = window;
        this.resendMs = 1000L * Math.max(1, resendSeconds);
        this.batchesSent = meters.counter("epiloop.runs.batches.sent");
        this.batchesRetried = meters.counter("epiloop.runs.batches.retried");
    }

    void serve(UUID run) {
        database.inTransaction(sql -> LifeTable.apply(sql, run, null, life -> letters(sql, run, life)))
                .ifPresent(letters -> {
                    List<CompletableFuture<Void>> sent = new ArrayList<>();
                    letters.notices().forEach(notice -> sent.add(publisher.send(Topic.RUNS, run.toString(), notice)));
                    letters.batches()
                            .forEach(batch ->
                                    sent.add(publisher.send(Topic.BATCHES, nextPartition++, run.toString(), batch)));
                    sent.forEach(CompletableFuture::join);
                    batchesSent.increment(letters.batches().size());
                });
    }

    private Letters letters(Handle sql, UUID run, Life life) {
        Supplier<String> json = () -> sql.select("select scenario from run where id = ?", run)
                .mapTo(String.class)
                .one();
        Life.Owed owed = life.owed(
                () -> new ScenarioPlan(run, scenarios.of(run, datasets, json), window),
                window.size(),
                (long) (resendMs * Math.max(1, window.batchSeconds() / 12)),
                System.currentTimeMillis());
        List<RunNotice> notices = owed.notice().stream()
                .map(kind -> RunNotice.newBuilder()
                        .setRunId(run.toString())
                        .setKind(kind)
                        .setScenario(kind == RunNotice.Kind.OPENED ? json.get() : "")
                        .setError(Objects.toString(life.error, ""))
                        .build())
                .toList();
        if (owed.batches().isEmpty()) {
            return new Letters(notices, List.of());
        }
        int numerics = sql.select("select numerics from run where id = ?", run)
                .mapTo(int.class)
                .one();
        batchesRetried.increment((double)
                owed.batches().stream().filter(batch -> batch.sends() > 0).count());
        return new Letters(
                notices,
                owed.batches().stream()
                        .map(batch -> {
                            Variant variant =
                                    scenarios.of(run, datasets, json).variants().get(batch.variant());
                            BatchId id = BatchId.newBuilder()
                                    .setRunId(run.toString())
                                    .setVariant(batch.variant())
                                    .setFirst(batch.first())
                                    .setCount(batch.count())
                                    .build();
                            return Batch.newBuilder()
                                    .setId(id)
                                    .setVariantName(variant.name())
                                    .setScenario(variant.json())
                                    .setNumerics(numerics)
                                    .build();
                        })
                        .toList());
    }
}

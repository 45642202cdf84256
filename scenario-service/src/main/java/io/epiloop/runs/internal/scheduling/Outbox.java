package io.epiloop.runs.internal.scheduling;

import io.epiloop.protocol.Batch;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.runs.internal.store.RunStateRepository;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.support.Publisher;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Publishes what a run's {@link RunStateMachine} says is owed. Records go out after that is committed; if they are lost, they fall due again. */
@Singleton
final class Outbox {
    private record Letters(List<RunNotice> notices, List<Batch> batches) {}

    /** A batch that is this long may wait the usual time before it is sent again. Longer ones wait in proportion. */
    private static final double USUAL_BATCH_SECONDS = 12;

    private final Jdbi database;
    private final StudyDriver rounds;
    private final Publisher publisher;
    private final InFlightLimit window;
    private final long resendMs;
    private final Counter batchesSent;
    private final Counter batchesRetried;
    private int nextPartition;

    Outbox(
            RunStore runs,
            StudyDriver rounds,
            Publisher publisher,
            InFlightLimit window,
            MeterRegistry meters,
            @ConfigProperty(name = "epiloop.resend-seconds") int resendSeconds) {
        this.database = runs.database();
        this.rounds = rounds;
        this.publisher = publisher;
        this.window = window;
        this.resendMs = 1000L * Math.max(1, resendSeconds);
        this.batchesSent = meters.counter("epiloop.runs.batches.sent");
        this.batchesRetried = meters.counter("epiloop.runs.batches.retried");
    }

    void serve(UUID run) {
        database.inTransaction(sql -> RunStateRepository.apply(sql, run, null, life -> letters(sql, run, life)))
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

    private Letters letters(Handle sql, UUID run, RunStateMachine life) {
        if (life.upgrade(Numerics.VERSION)) {
            sql.execute("delete from measured where run_id = ?", run);
        }
        IntFunction<RoundPlan> plans = round -> new RoundPlan(run, rounds.step(sql, run, round), window);
        int others = sql.select("select count(distinct run_id) from batch where run_id <> ?", run)
                .mapTo(int.class)
                .one();
        RunStateMachine.Owed owed = life.owed(
                plans::apply,
                window.share(others + 1),
                (long) (resendMs * Math.max(1, window.batchSeconds() / USUAL_BATCH_SECONDS)),
                System.currentTimeMillis());
        List<RunNotice> notices =
                owed.notice().stream().map(kind -> notice(sql, run, life, kind)).toList();
        if (owed.batches().isEmpty()) {
            return new Letters(notices, List.of());
        }

        batchesRetried.increment((double)
                owed.batches().stream().filter(batch -> batch.sends() > 0).count());
        RoundPlan plan = plans.apply(life.round);
        return new Letters(
                notices,
                owed.batches().stream()
                        .map(batch -> plan.batch(batch, life.restarts)
                                .setNumerics(life.numerics)
                                .build())
                        .toList());
    }

    private RunNotice notice(Handle sql, UUID run, RunStateMachine life, RunNotice.Kind kind) {
        RunNotice.Builder notice = RunNotice.newBuilder()
                .setRunId(run.toString())
                .setKind(kind)
                .setRestarts(life.restarts)
                .setError(Objects.toString(life.error, ""));
        if (kind == RunNotice.Kind.OPENED) {
            notice.setScenario(RunStore.scenario(sql, run));
        } else if (kind == RunNotice.Kind.FOUND || kind == RunNotice.Kind.SETTLED) {
            notice.setConclusion(rounds.step(sql, run, life.round - 1).conclusion());
        }
        return notice.build();
    }
}

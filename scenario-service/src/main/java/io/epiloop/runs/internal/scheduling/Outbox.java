package io.epiloop.runs.internal.scheduling;

import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.runs.internal.config.ScenarioServiceConfig;
import io.epiloop.runs.internal.store.RoundId;
import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.runs.internal.store.RunStateMachine.OpenBatch;
import io.epiloop.runs.internal.store.RunStateRepository;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.support.Publisher;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the notices and batches that a run's {@link RunStateMachine} says are due. They go out after the transaction that
 * records them as sent. If they are then lost, they fall due again.
 */
@Singleton
final class Outbox {
    /**
     * What is left to do after the commit.
     *
     * @param plan of the round to which the batches belong
     * @param roundInUse the round that has to be prepared for the run's next turn
     */
    private record Outgoing(
            Optional<RunNotice> notice,
            List<OpenBatch> batches,
            @Nullable RoundPlan plan,
            int numerics,
            Optional<RoundId> roundInUse) {}

    /** Where batches take longer than this, the wait before sending one again grows in proportion. */
    private static final double USUAL_BATCH_SECONDS = 12;

    private final Jdbi database;
    private final StudyDriver studies;
    private final Publisher publisher;
    private final InFlightLimit limit;
    private final long resendMs;
    private final Counter batchesSent;
    private final Counter batchesRetried;
    private int nextPartition;

    Outbox(
            RunStore runs,
            StudyDriver studies,
            Publisher publisher,
            InFlightLimit limit,
            MeterRegistry meters,
            ScenarioServiceConfig config) {
        this.database = runs.database();
        this.studies = studies;
        this.publisher = publisher;
        this.limit = limit;
        this.resendMs = 1000L * Math.max(1, config.resendSeconds());
        this.batchesSent = meters.counter("epiloop.runs.batches.sent");
        this.batchesRetried = meters.counter("epiloop.runs.batches.retried");
    }

    /** If the run's round is not prepared yet, this does not wait: {@code whenPrepared} is called later, on another thread. */
    void serve(UUID run, Runnable whenPrepared) {
        database.inTransaction(sql -> RunStateRepository.apply(sql, run, null, machine -> takeDue(sql, run, machine)))
                .ifPresent(outgoing -> {
                    outgoing.roundInUse()
                            .ifPresentOrElse(id -> studies.prepare(id, whenPrepared), () -> studies.release(run));
                    publish(run, outgoing);
                });
    }

    private Outgoing takeDue(Handle sql, UUID run, RunStateMachine machine) {
        machine.upgrade(Numerics.VERSION);
        RoundPlan plan = plan(run, machine);
        int otherRuns = sql.createQuery("select count(distinct run_id) from batch where run_id <> :run")
                .bind("run", run)
                .mapTo(int.class)
                .one();
        RunStateMachine.Due due = machine.takeDue(
                plan,
                limit.perRun(otherRuns + 1),
                (long) (resendMs * Math.max(1, limit.batchSeconds() / USUAL_BATCH_SECONDS)),
                System.currentTimeMillis());
        return new Outgoing(
                due.notice().map(kind -> notice(sql, run, machine, kind, plan)),
                due.batches(),
                plan,
                machine.numerics(),
                machine.roundInUse(run));
    }

    /** Null if the run needs no round, or if its round is not ready. A round that cannot go ahead fails or restarts the run. */
    private @Nullable RoundPlan plan(UUID run, RunStateMachine machine) {
        Optional<RoundId> id = machine.roundInUse(run);
        PreparedRound prepared = id.flatMap(studies::prepared).orElse(null);
        if (prepared instanceof PreparedRound.Failed failed) {
            machine.fail(failed.cause());
        } else if (prepared instanceof PreparedRound.StateLost) {
            machine.startAgain();
        }
        return prepared instanceof PreparedRound.Ready ready ? new RoundPlan(id.orElseThrow(), ready, limit) : null;
    }

    private static RunNotice notice(
            Handle sql, UUID run, RunStateMachine machine, RunNotice.Kind kind, @Nullable RoundPlan plan) {
        RunNotice.Builder notice = RunNotice.newBuilder()
                .setRunId(run.toString())
                .setKind(kind)
                .setRestarts(machine.restarts())
                .setError(Objects.toString(machine.error(), ""));
        if (kind == RunNotice.Kind.OPENED) {
            notice.setScenario(RunStore.scenario(sql, run));
        } else if (plan != null && kind == plan.notice()) {
            notice.setConclusion(plan.round().conclusion());
        }
        return notice.build();
    }

    private void publish(UUID run, Outgoing outgoing) {
        List<CompletableFuture<Void>> sent = new ArrayList<>();
        outgoing.notice().ifPresent(notice -> sent.add(publisher.send(Topic.RUNS, run.toString(), notice)));
        for (OpenBatch batch : outgoing.batches()) {
            RoundPlan plan = Objects.requireNonNull(outgoing.plan());
            sent.add(publisher.send(
                    Topic.BATCHES, nextPartition++, run.toString(), plan.batch(batch, outgoing.numerics())));
            if (batch.sends() > 0) {
                batchesRetried.increment();
            }
        }
        sent.forEach(CompletableFuture::join);
        batchesSent.increment(outgoing.batches().size());
    }
}

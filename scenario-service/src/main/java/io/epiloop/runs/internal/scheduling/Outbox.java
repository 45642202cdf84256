package io.epiloop.runs.internal.scheduling;

import io.epiloop.protocol.Batch;
import io.epiloop.protocol.ControllerBinding;
import io.epiloop.protocol.Numerics;
import io.epiloop.protocol.RunNotice;
import io.epiloop.protocol.Topic;
import io.epiloop.runs.internal.config.ScenarioServiceConfig;
import io.epiloop.runs.internal.sharing.LeaseChange;
import io.epiloop.runs.internal.store.ActiveRun;
import io.epiloop.runs.internal.store.ActiveRunStore;
import io.epiloop.runs.internal.store.OpenBatch;
import io.epiloop.runs.internal.store.RoundId;
import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.runs.internal.store.RunStateRepository;
import io.epiloop.runs.internal.store.RunStore;
import io.epiloop.support.Deliveries;
import io.epiloop.support.Publisher;
import io.epiloop.support.internal.FailureAdvice;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jboss.logging.Logger;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * Applies the scheduler's decisions to a run, and publishes the notice and the batches that are then due. They go out after the
 * transaction that records them as sent. If they are lost, the notice falls due again and the leases lapse.
 */
@Singleton
final class Outbox {
    /**
     * @param hasNewBatches whether batches have become ready for a worker
     * @param isExhausted whether the run has cut all the batches that it can for now
     */
    record Served(boolean hasNewBatches, boolean isExhausted) {
        static final Served NOTHING = new Served(false, true);
    }

    private record Leased(Batch batch, int partition) {}

    /**
     * What is left to do after the commit.
     *
     * @param roundInUse the round that has to be prepared for the run's next turn
     */
    private record Outgoing(
            Optional<RunNotice> notice, List<Leased> batches, Optional<RoundId> roundInUse, Served served) {}

    private static final Logger LOG = Logger.getLogger(Outbox.class);

    private final RunStore runs;
    private final ActiveRunStore active;
    private final StudyDriver studies;
    private final Publisher publisher;
    private final BatchPace pace;
    private final long resendMs;
    private final RepeatedFault endedRunFaults = new RepeatedFault(LOG);
    private final Counter batchesSent;
    private final Counter batchesRetried;

    Outbox(
            RunStore runs,
            ActiveRunStore active,
            StudyDriver studies,
            Publisher publisher,
            BatchPace pace,
            MeterRegistry meters,
            ScenarioServiceConfig config) {
        this.runs = runs;
        this.active = active;
        this.studies = studies;
        this.publisher = publisher;
        this.pace = pace;
        this.resendMs = 1000L * Math.max(1, config.resendSeconds());
        this.batchesSent = meters.counter("epiloop.runs.batches.sent");
        this.batchesRetried = meters.counter("epiloop.runs.batches.retried");
    }

    boolean hasOverdueResults(ActiveRun run, long nowMs) {
        return run.batches().stream().anyMatch(batch -> batch.isOverdue(resendMs, nowMs));
    }

    /**
     * An error that is not an outage fails this run alone, so that it does not hold up the others.
     *
     * @param wake called on another thread when the run should be served again, as when its round has been prepared
     */
    Served serve(UUID run, List<LeaseChange> changes, RunStateMachine.Demand demand, Runnable wake) {
        try {
            for (LeaseChange change : changes) {
                if (change instanceof LeaseChange.Answered answered) {
                    active.noteAnswer(answered.batch(), answered.controller());
                }
            }
            Optional<Outgoing> due = runs.database()
                    .inTransaction(sql -> RunStateRepository.apply(
                            sql, run, null, machine -> takeDue(sql, run, machine, changes, demand)));
            due.flatMap(Outgoing::roundInUse)
                    .ifPresentOrElse(id -> studies.prepare(id, wake), () -> studies.release(run));
            due.ifPresent(outgoing -> publish(run, outgoing, wake));
            return due.map(Outgoing::served).orElse(Served.NOTHING);
        } catch (RuntimeException e) {
            if (Deliveries.isOutage(e)) {
                throw e;
            }
            fail(run, e);
            return Served.NOTHING;
        }
    }

    private Outgoing takeDue(
            Handle sql, UUID run, RunStateMachine machine, List<LeaseChange> changes, RunStateMachine.Demand demand) {
        machine.upgrade(Numerics.VERSION);
        RoundPlan plan = plan(run, machine);
        List<Leased> leased = new ArrayList<>();
        List<ControllerBinding> controllers = null;
        boolean hasLapsed = false;
        for (LeaseChange change : changes) {
            if (!(change instanceof LeaseChange.Grant grant)) {
                change.applyTo(machine);
                hasLapsed |= change instanceof LeaseChange.Release || change instanceof LeaseChange.Expire;
            } else if (plan != null) {
                controllers = controllers == null ? ActiveRunStore.bindings(sql, run) : controllers;
                OpenBatch batch = machine.lease(grant.batch(), grant.after(), grant.worker())
                        .orElse(null);
                if (batch != null) {
                    leased.add(new Leased(plan.batch(batch, machine.numerics(), controllers), grant.partition()));
                }
            }
        }
        int readyBefore = machine.readyBatches();
        Optional<RunNotice> notice = machine.advance(plan, demand, resendMs, System.currentTimeMillis())
                .map(kind -> notice(sql, run, machine, kind, plan));
        int ready = machine.readyBatches();
        return new Outgoing(
                notice,
                leased,
                machine.roundInUse(run),
                new Served(hasLapsed || ready > readyBefore, plan != null && ready < demand.ready()));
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
        return prepared instanceof PreparedRound.Ready ready ? new RoundPlan(id.orElseThrow(), ready, pace) : null;
    }

    private static RunNotice notice(
            Handle sql, UUID run, RunStateMachine machine, RunNotice.Kind kind, @Nullable RoundPlan plan) {
        RunNotice.Builder notice = RunNotice.newBuilder()
                .setRunId(run.toString())
                .setKind(kind)
                .setRestarts(machine.restarts())
                .setError(Objects.toString(machine.error(), ""));
        if (kind == RunNotice.Kind.OPENED) {
            notice.setScenario(RunStore.scenario(sql, run)).addAllControllers(ActiveRunStore.bindings(sql, run));
        } else if (plan != null && kind == plan.notice()) {
            notice.setConclusion(plan.round().conclusion());
        }
        return notice.build();
    }

    private void publish(UUID run, Outgoing outgoing, Runnable wake) {
        outgoing.notice()
                .ifPresent(notice -> failIfRefused(publisher.send(Topic.RUNS, run.toString(), notice), run, wake));
        for (Leased leased : outgoing.batches()) {
            failIfRefused(send(leased.batch(), leased.partition()), run, wake);
            batchesSent.increment();
            if (leased.batch().getLease() > 1) {
                batchesRetried.increment();
            }
        }
    }

    /** The batch's run may be gone. If the record is lost, the worker's next heartbeats bring about another. */
    void publishIfRevoked(LeaseChange change) {
        if (change instanceof LeaseChange.Revoke revoke) {
            var unused = send(
                    Batch.newBuilder()
                            .setId(revoke.batch())
                            .setWorker(revoke.worker())
                            .setLease(revoke.lease())
                            .setRevoked(true)
                            .build(),
                    revoke.partition());
        }
    }

    private CompletableFuture<Void> send(Batch batch, int partition) {
        return publisher.send(Topic.BATCHES, partition, batch.getWorker(), batch);
    }

    /** The producer's own thread must not wait for the database, so the failure is recorded on another. */
    private void failIfRefused(CompletableFuture<Void> sent, UUID run, Runnable wake) {
        var unused = sent.exceptionallyAsync(failure -> {
            if (!Deliveries.isOutage(failure)) {
                fail(run, failure);
                wake.run();
            }
            return null;
        });
    }

    private void fail(UUID run, Throwable failure) {
        if (runs.fail(run, FailureAdvice.explain("scenario-service", "deal the run out", failure))) {
            LOG.errorf(failure, "Run %s cannot be dealt out", run);
        } else {
            endedRunFaults.report("The notice of an ended run cannot be sent", failure);
        }
    }
}

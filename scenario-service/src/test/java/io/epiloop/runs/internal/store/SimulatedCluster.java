package io.epiloop.runs.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress;
import io.epiloop.protocol.RunNotice.Kind;
import io.epiloop.runs.internal.sharing.Backlog;
import io.epiloop.runs.internal.sharing.LeaseChange;
import io.epiloop.runs.internal.sharing.Scheduler;
import io.epiloop.runs.internal.sharing.WorkerPool;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;

/** The real state machines and scheduler, with simulated workers, a simulated network and time in steps of 0.1 s. */
final class SimulatedCluster {
    static final int STEPS_A_SECOND = 10;
    static final double STEP_SECONDS = 1.0 / STEPS_A_SECOND;
    static final int LEASE_SECONDS = 10;
    private static final long RESEND_MS = 20_000;

    final Random random;
    final Map<String, SimulatedRun> runs = new LinkedHashMap<>();
    final Map<String, SimulatedWorker> workers = new LinkedHashMap<>();
    WorkerPool pool;
    Backlog backlog;
    int step;
    int repeatedLeases;

    /** Whether messages are lost, repeated and reordered, and rounds are slow to prepare. */
    boolean unreliable;

    /** Until this step, Kafka keeps all messages back. */
    int kafkaAwayUntil;

    private final List<Runnable> inTransit = new ArrayList<>();
    private Scheduler scheduler;
    private boolean tickInTransit;

    SimulatedCluster(long seed) {
        random = new Random(seed);
        restartService();
    }

    SimulatedRun submit(int replicates, double secondsPerReplicate) {
        return add(new SimulatedRun(runs.size(), replicates, secondsPerReplicate));
    }

    SimulatedRun submitSearch() {
        return add(new SimulatedRun(runs.size(), random));
    }

    private SimulatedRun add(SimulatedRun run) {
        runs.put(run.id.toString(), run);
        return run;
    }

    SimulatedWorker addWorker(int threads) {
        SimulatedWorker worker = new SimulatedWorker(this, "worker " + workers.size(), threads);
        workers.put(worker.id, worker);
        return worker;
    }

    List<SimulatedWorker> liveWorkers() {
        return workers.values().stream().filter(worker -> worker.alive).toList();
    }

    void restartService() {
        pool = new WorkerPool(LEASE_SECONDS);
        scheduler = new Scheduler(pool);
        runs.values().forEach(run -> run.machine.serviceStarted());
    }

    void send(Runnable arrival) {
        int dice = unreliable ? random.nextInt(10) : 2;
        for (int copies = dice == 0 ? 0 : dice == 1 ? 2 : 1; copies > 0; copies--) {
            inTransit.add(arrival);
        }
    }

    void deliver(SimulatedRun run, Progress.Attempt attempt) {
        BatchId batch = attempt.getBatch();
        if (run.isWatched(batch)) {
            send(() -> run.keepOutcomes(batch));
        }
        send(() -> {
            run.count(batch);
            send(() -> run.machine.stored(batch.getVariant(), batch.getFirst()));
        });
        send(() -> {
            run.machine.delivered(batch, attempt.getLease(), nowMs());
            pool.ended(attempt);
        });
    }

    void pass(double seconds) {
        for (long steps = Math.round(seconds * STEPS_A_SECOND); steps > 0; steps--) {
            takeStep();
        }
    }

    /** Returns the seconds that it took; infinity if the condition did not come true in time. */
    double passUntil(BooleanSupplier condition, int mostSeconds) {
        int start = step;
        while (!condition.getAsBoolean()) {
            if (step - start > mostSeconds * STEPS_A_SECOND) {
                return Double.POSITIVE_INFINITY;
            }
            takeStep();
        }
        return (step - start) * STEP_SECONDS;
    }

    private void takeStep() {
        step++;
        List.copyOf(workers.values()).forEach(SimulatedWorker::step);
        boolean isSecond = step % STEPS_A_SECOND == 0;
        if (isSecond && !tickInTransit) {
            tickInTransit = true;
            inTransit.add(() -> {
                tickInTransit = false;
                pool.tick();
            });
        }
        if (step >= kafkaAwayUntil && (isSecond || !inTransit.isEmpty())) {
            List<Runnable> arriving = List.copyOf(inTransit);
            inTransit.clear();
            arriving.forEach(message -> {
                if (unreliable && random.nextInt(3) == 0) {
                    inTransit.add(random.nextInt(inTransit.size() + 1), message);
                } else {
                    message.run();
                }
            });
            if (schedule()) {
                schedule();
            }
        }
    }

    /** Returns whether batches have become ready. */
    private boolean schedule() {
        List<SimulatedRun> active =
                runs.values().stream().filter(run -> !run.isSettled()).toList();
        Scheduler.Schedule schedule =
                scheduler.schedule(active.stream().map(SimulatedRun::snapshot).toList());
        backlog = schedule.backlog();
        schedule.changes().forEach(this::apply);
        boolean hasNewBatches = false;
        for (SimulatedRun run : active) {
            run.wait = schedule.waits().get(run.id);
            int readyBefore = run.machine.readyBatches();
            RunStateMachine.Plan plan = unreliable && random.nextInt(4) == 0 ? null : run.plan();
            run.machine
                    .advance(
                            plan,
                            new RunStateMachine.Demand(schedule.readyWanted().get(run.id), 6),
                            RESEND_MS,
                            nowMs())
                    .ifPresent(kind -> {
                        assertThat(kind != Kind.FOUND || plan.notice() == Kind.FOUND)
                                .as("a notice goes with the round that holds its conclusion")
                                .isTrue();
                        send(() -> {
                            run.noticesTaken.add(kind);
                            send(() -> run.machine.confirmed(kind));
                        });
                    });
            hasNewBatches |= run.machine.readyBatches() > readyBefore;
        }
        return hasNewBatches;
    }

    private void apply(LeaseChange change) {
        SimulatedRun run = runs.get(change.batch().getRunId());
        if (change instanceof LeaseChange.Grant grant) {
            OpenBatch leased = run.machine
                    .lease(grant.batch(), grant.after(), grant.worker())
                    .orElseThrow();
            repeatedLeases += leased.lease() > 1 ? 1 : 0;
            send(() -> workers.get(grant.worker()).take(run, grant.batch(), leased));
        } else if (change instanceof LeaseChange.Revoke revoke) {
            send(() -> workers.get(revoke.worker()).revoke(revoke.batch(), revoke.lease()));
        } else if (change instanceof LeaseChange.Answered) {
            run.answered = true;
        } else {
            change.applyTo(run.machine);
        }
    }

    private long nowMs() {
        return 1000L * step / STEPS_A_SECOND;
    }
}

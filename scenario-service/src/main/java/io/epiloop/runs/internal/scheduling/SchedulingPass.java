package io.epiloop.runs.internal.scheduling;

import io.epiloop.runs.internal.sharing.Backlog;
import io.epiloop.runs.internal.sharing.LeaseChange;
import io.epiloop.runs.internal.sharing.Scheduler;
import io.epiloop.runs.internal.sharing.Scheduler.Schedule;
import io.epiloop.runs.internal.sharing.Wait;
import io.epiloop.runs.internal.sharing.WorkerPool;
import io.epiloop.runs.internal.store.ActiveRun;
import io.epiloop.runs.internal.store.ActiveRunStore;
import io.epiloop.runs.internal.store.OpenBatch.Phase;
import io.epiloop.runs.internal.store.RunStateMachine;
import io.epiloop.support.internal.FailureAdvice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads all active runs, asks the {@link Scheduler}, and has the {@link Outbox} serve each run for which there is something to do. */
final class SchedulingPass {
    private static final Wait FOR_KAFKA = new Wait(Wait.Reason.KAFKA, "Kafka; scenario-service cannot write to it");
    private static final Wait FOR_A_READER = new Wait(
            Wait.Reason.KAFKA,
            "Kafka; scenario-service does not get to read epiloop.progress. Check its log, and its right to Read that topic and its group");

    /** An instance may need this long to take the topic over from one that has died. */
    private static final double SECONDS_TO_TAKE_OVER = 20;

    private final ActiveRunStore active;
    private final Outbox outbox;
    private final BatchPace pace;
    private final WorkerPool pool;
    private final Scheduler scheduler;
    private final RunGauges gauges;
    private final BacklogStore backlog;
    private final Consumer<UUID> wake;
    private final ResultsLag lag = new ResultsLag();

    /** The runs that had no more batches to cut when they were last served. */
    private final Set<UUID> exhausted = new HashSet<>();

    private boolean servesEveryRun;

    SchedulingPass(
            ActiveRunStore active,
            Outbox outbox,
            BatchPace pace,
            WorkerPool pool,
            RunGauges gauges,
            BacklogStore backlog,
            Consumer<UUID> wake) {
        this.active = active;
        this.outbox = outbox;
        this.pace = pace;
        this.pool = pool;
        this.scheduler = new Scheduler(pool);
        this.gauges = gauges;
        this.backlog = backlog;
        this.wake = wake;
    }

    /** For when news of some runs may have been missed. */
    void serveEveryRun() {
        servesEveryRun = true;
    }

    /**
     * Returns whether there are new batches to lease.
     *
     * @param sweeps whether to do the work that falls due with time, which is enough once a second
     */
    boolean run(Set<UUID> woken, boolean sweeps) {
        List<ActiveRun> runs = active.all();
        pace.setWorkerThreads(pool.threads());
        Schedule schedule = scheduler.schedule(runs);
        Map<String, List<LeaseChange>> changes = schedule.changes().stream()
                .collect(Collectors.groupingBy(change -> change.batch().getRunId()));
        long nowMs = System.currentTimeMillis();
        boolean hasNewBatches = false;
        for (ActiveRun run : runs) {
            List<LeaseChange> own = changes.getOrDefault(run.id().toString(), List.of());
            int wanted = schedule.readyWanted().getOrDefault(run.id(), 1);
            if (servesEveryRun
                    || !own.isEmpty()
                    || (woken.contains(run.id()) && isBetweenSteps(run))
                    || (!run.hasNotice() && run.count(Phase.READY) < wanted && !exhausted.contains(run.id()))
                    || (sweeps && (isBetweenSteps(run) || outbox.hasOverdueResults(run, nowMs)))) {
                hasNewBatches |= serve(run, own, new RunStateMachine.Demand(wanted, pace.window(schedule.rivals())));
            }
        }
        schedule.changes().forEach(outbox::publishIfRevoked);
        servesEveryRun = false;
        if (sweeps) {
            report(runs, schedule, nowMs);
        }
        return hasNewBatches;
    }

    private static boolean isBetweenSteps(ActiveRun run) {
        return run.hasNotice() || run.batches().isEmpty();
    }

    private boolean serve(ActiveRun run, List<LeaseChange> changes, RunStateMachine.Demand demand) {
        Outbox.Served served = outbox.serve(run.id(), changes, demand, () -> wake.accept(run.id()));
        if (served.isExhausted()) {
            exhausted.add(run.id());
        } else {
            exhausted.remove(run.id());
        }
        return served.hasNewBatches();
    }

    private void report(List<ActiveRun> runs, Schedule schedule, long nowMs) {
        exhausted.retainAll(runs.stream().map(ActiveRun::id).collect(Collectors.toSet()));
        active.noteProgress(pool.progress());
        backlog.save(schedule.backlog());
        lag.update(runs, nowMs);
        List<Wait> waits = noteWaits(
                runs, run -> Optional.ofNullable(schedule.waits().get(run.id())).or(() -> lag.waitOf(run)));
        Map<UUID, Double> shares = new LinkedHashMap<>();
        runs.stream()
                .filter(run -> !run.hasEnded())
                .forEach(run -> shares.put(run.id(), pool.share(run.id().toString())));
        gauges.show(
                new RunGauges.Scheduling(schedule.backlog(), waits, shares, lag.noticeSeconds(), lag.resultSeconds()));
    }

    /** For an instance that does not schedule, because another does or because it cannot use Kafka. */
    void standBy(LeaseClock clock) {
        double unscheduledSeconds = Math.min(clock.secondsSinceHeard(), backlog.secondsSinceSaved());
        gauges.refresh(unscheduledSeconds);
        Optional<Wait> wait = clock.isKafkaAway()
                ? Optional.of(clock.refusal()
                        .map(cause -> new Wait(
                                Wait.Reason.KAFKA,
                                "Kafka; " + FailureAdvice.explain("scenario-service", "write to it", cause)))
                        .orElse(FOR_KAFKA))
                : Optional.of(FOR_A_READER).filter(unread -> unscheduledSeconds > SECONDS_TO_TAKE_OVER);
        List<Wait> waits = wait.isPresent() ? noteWaits(active.all(), run -> wait) : List.of();
        gauges.show(new RunGauges.Scheduling(Backlog.NONE, waits, Map.of(), 0, 0));
    }

    private List<Wait> noteWaits(List<ActiveRun> runs, Function<ActiveRun, Optional<Wait>> waitOf) {
        List<Wait> waits = new ArrayList<>();
        for (ActiveRun run : runs) {
            Optional<Wait> wait = run.hasEnded() ? Optional.empty() : waitOf.apply(run);
            wait.ifPresent(waits::add);
            String text = wait.map(Wait::text).orElse(null);
            if (!Objects.equals(text, run.waitingFor())) {
                active.noteWait(run.id(), text);
            }
        }
        return waits;
    }
}

package io.epiloop.runs.internal.sharing;

import io.epiloop.runs.internal.store.ActiveRun;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;

/** Decides which worker holds which batch. The database has the leases, so a scheduler that starts afresh goes on where the last stopped. */
public final class Scheduler {
    /** Short batches make room by themselves, so a run waits this long before it takes room from another. */
    private static final int SECONDS_BEFORE_MAKING_ROOM = 2;

    /**
     * The outcome of one pass.
     *
     * @param readyWanted how many batches each run should keep ready
     * @param rivals how many runs compete for the cores; at least 1
     * @param waits of the runs that wait for something
     */
    public record Schedule(
            List<LeaseChange> changes,
            Map<UUID, Integer> readyWanted,
            int rivals,
            Map<UUID, Wait> waits,
            Backlog backlog) {}

    private final WorkerPool pool;
    private final LeaseKeeper leases;
    private Map<String, Long> crowdedOutSince = new HashMap<>();

    public Scheduler(WorkerPool pool) {
        this.pool = pool;
        this.leases = new LeaseKeeper(pool);
    }

    /** The runs must have been read after the pool's latest news, and after the changes of the last pass were made. */
    public Schedule schedule(List<ActiveRun> runs) {
        Allocation allocation = new Allocation(pool);
        leases.review(runs, allocation);
        FairShare shares = new FairShare(allocation, pool.usage);
        shares.shedSurplus();
        crowdedOutSince = shares.deal(this::isStarved).stream()
                .collect(Collectors.toMap(run -> run.id, run -> crowdedOutSince.getOrDefault(run.id, pool.now())));
        shares.fillIdleThreads();
        pool.usage.keepOnly(allocation.runs().stream().map(run -> run.id).collect(Collectors.toSet()));

        Map<UUID, Integer> wanted = new HashMap<>();
        Map<UUID, Wait> waits = new HashMap<>();
        for (RunLoad run : allocation.runs()) {
            wanted.put(run.run.id(), shares.readyBatchesWanted(run));
            waitOf(run, allocation).ifPresent(wait -> waits.put(run.run.id(), wait));
        }
        return new Schedule(allocation.changes, wanted, shares.rivals(), waits, Backlog.of(allocation, pool));
    }

    private boolean isStarved(RunLoad run) {
        return pool.now() - crowdedOutSince.getOrDefault(run.id, pool.now()) >= SECONDS_BEFORE_MAKING_ROOM;
    }

    private Optional<Wait> waitOf(RunLoad run, Allocation allocation) {
        Optional<Wait> reported = run.waiting.values().stream()
                .filter(lease -> lease.report().hasAwaited())
                .map(lease -> Wait.forController(lease.report().getAwaited(), run.run))
                .findFirst()
                .or(() -> run.computing.values().stream()
                        .map(lease -> lease.report().getOutage())
                        .filter(outage -> !outage.isEmpty())
                        .map(outage -> new Wait(Wait.Reason.WORKER, "a worker, which reports: " + outage))
                        .findFirst());
        if (reported.isPresent() || run.ready.isEmpty() || !run.computing.isEmpty()) {
            return reported;
        }
        if (allocation.workers().isEmpty()) {
            return Optional.of(new Wait(
                    Wait.Reason.WORKER,
                    pool.all().stream().allMatch(Worker::hasOurNumerics)
                            ? "a worker; none is running"
                            : "a worker of this release; those that are running have another numerics version"));
        }
        return isStarved(run)
                ? Optional.of(new Wait(Wait.Reason.ROOM, "room on a worker; other runs fill them all"))
                : Optional.empty();
    }
}

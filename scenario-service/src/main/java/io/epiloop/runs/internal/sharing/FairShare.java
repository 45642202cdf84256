package io.epiloop.runs.internal.sharing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * Deals ready batches to the workers in one pass. Each run is spread over as many workers as it can be, because a worker shares its
 * cores equally between the runs that it holds.
 */
final class FairShare {
    /** A learning agent answers only when all its replicates have asked, so a waiting run may have this many under way. */
    private static final int REPLICATES_OF_A_WAITING_RUN = 256;

    /** Until a run has computed for this long, it may be a short one, and can displace another run's only batch. */
    private static final double NEWCOMER_SECONDS = 3;

    /** A batch moves to an idle worker only if it is at least this old, and less than this far. */
    private static final int SECONDS_BEFORE_A_MOVE = 3;

    private static final double MOST_SHARE_LOST_IN_A_MOVE = 0.25;

    private record Held(Lease lease, WorkerLoad holder) {}

    private static final Comparator<Held> LEAST_COMPUTED =
            Comparator.comparingDouble(held -> held.lease().report().getBusySeconds());

    private final Allocation allocation;
    private final ComputeUsage usage;
    private final int slots;
    private final int rivals;
    private final int slotsEach;
    private final int threadsEach;
    private int inFlight;

    FairShare(Allocation allocation, ComputeUsage usage) {
        this.allocation = allocation;
        this.usage = usage;
        slots = sum(Worker::slots);
        rivals = (int) Math.max(
                1, allocation.runs().stream().filter(RunLoad::competesForCores).count());
        slotsEach = (slots + rivals - 1) / rivals;
        threadsEach = (sum(Worker::threads) + rivals - 1) / rivals;
        inFlight = allocation.runs().stream().mapToInt(RunLoad::inFlight).sum();
    }

    private int sum(ToIntFunction<Worker> measure) {
        return allocation.workers().stream()
                .mapToInt(load -> measure.applyAsInt(load.worker))
                .sum();
    }

    /**
     * The next batch goes to the run that has the fewest in flight and has lately computed least.
     *
     * @param isStarved whether a run has found no room for long enough to take some from another
     * @return the runs that are owed a core and found no room
     */
    List<RunLoad> deal(Predicate<RunLoad> isStarved) {
        PriorityQueue<RunLoad> queue = new PriorityQueue<>(Comparator.<RunLoad>comparingDouble(
                        run -> run.inFlight() + Worker.BATCHES_PER_THREAD * usage.recentThreads(run.id))
                .thenComparingDouble(run -> usage.seconds(run.id))
                .thenComparingInt(run -> run.position));
        allocation.runs().stream().filter(this::wantsABatch).forEach(queue::add);
        List<RunLoad> crowdedOut = new ArrayList<>();
        while (!queue.isEmpty()) {
            RunLoad run = queue.remove();
            Optional<WorkerLoad> taker = workerWithRoom(run);
            if (taker.isPresent()) {
                allocation.grantNext(run, taker.get());
                inFlight += run.isUnanswered ? 0 : 1;
                if (wantsABatch(run)) {
                    queue.add(run);
                }
            } else if (run.inFlight() < threadsEach && !run.waitsForController()) {
                crowdedOut.add(run);
            }
        }
        crowdedOut.stream().filter(isStarved).forEach(this::makeRoom);
        return crowdedOut;
    }

    private boolean wantsABatch(RunLoad run) {
        return !run.ready.isEmpty()
                && (!run.waitsForController()
                        || Stream.concat(run.waiting.values().stream(), run.computing.values().stream())
                                        .mapToLong(lease -> lease.batch().count())
                                        .sum()
                                < REPLICATES_OF_A_WAITING_RUN)
                && run.waiting.size() < slots;
    }

    private Optional<WorkerLoad> workerWithRoom(RunLoad run) {
        Stream<WorkerLoad> candidates = allocation.workers().stream().filter(load -> load.admits(run));
        if (run.isUnanswered) {
            return candidates.min(Comparator.comparingDouble(load -> load.perThread(load.allBatches())));
        }
        boolean isBelowShare = run.inFlight() < slotsEach;
        if (!isBelowShare && inFlight >= slots) {
            return Optional.empty();
        }
        return candidates
                .filter(load -> load.computing.size() < (isBelowShare ? load.worker.capacity() : load.worker.slots()))
                .min(Comparator.<WorkerLoad, Boolean>comparing(load -> !load.hasIdleThread())
                        .thenComparingDouble(load -> load.perThread(load.batchesOf(run)))
                        .thenComparingDouble(load -> load.perThread(load.computing.size())));
    }

    /**
     * Takes back the batch with the least work in it, from a run that holds more batches than it has cores. If there is none, a
     * newcomer takes that of a run which has computed for longer. A run is a newcomer only once, so little work is lost.
     */
    private void makeRoom(RunLoad run) {
        double used = usage.seconds(run.id);
        boolean isNewcomer = run.inFlight() == 0 && used < NEWCOMER_SECONDS;
        leastComputed(run, other -> other.computing.size() > threadsEach)
                .or(() -> leastComputed(run, other -> isNewcomer && usage.seconds(other.id) > used + 1))
                .ifPresent(held -> {
                    allocation.takeBack(held.lease(), held.holder());
                    allocation.grantNext(run, held.holder());
                });
    }

    private Optional<Held> leastComputed(RunLoad run, Predicate<RunLoad> mustYield) {
        return held(load -> load.admits(run))
                .filter(held ->
                        !held.lease().isNew() && mustYield.test(held.lease().run()))
                .min(LEAST_COMPUTED);
    }

    /** Batches that waited for a controller were dealt out beyond the workers' room. Once it answers, the surplus is taken back. */
    void shedSurplus() {
        for (WorkerLoad load : allocation.workers()) {
            List<Held> surplus = load.computing.values().stream()
                    .map(lease -> new Held(lease, load))
                    .filter(held -> !held.lease().isNew())
                    .sorted(LEAST_COMPUTED)
                    .limit(Math.max(0, load.computing.size() - load.worker.capacity()))
                    .toList();
            surplus.forEach(held -> allocation.takeBack(held.lease(), load));
            inFlight -= surplus.size();
        }
    }

    /** Gives idle threads the batches that queue for a core elsewhere, as when a worker has joined in the middle of long batches. */
    void fillIdleThreads() {
        List<WorkerLoad> idle = new ArrayList<>(
                allocation.workers().stream().filter(WorkerLoad::hasIdleThread).toList());
        if (idle.isEmpty()) {
            return;
        }
        List<Held> movable = held(FairShare::hasQueue)
                .filter(held -> held.lease().ageSeconds() >= SECONDS_BEFORE_A_MOVE
                        && held.lease().shareDone() < MOST_SHARE_LOST_IN_A_MOVE)
                .sorted(LEAST_COMPUTED)
                .toList();
        for (Held held : movable) {
            if (hasQueue(held.holder())) {
                idle.stream()
                        .filter(load -> load.admits(held.lease().run()))
                        .findFirst()
                        .ifPresent(taker -> allocation.move(held.lease(), held.holder(), taker));
                idle.removeIf(load -> !load.hasIdleThread());
            }
        }
    }

    private static boolean hasQueue(WorkerLoad load) {
        return load.computing.size() > load.worker.threads();
    }

    private Stream<Held> held(Predicate<WorkerLoad> among) {
        return allocation.workers().stream()
                .filter(among)
                .flatMap(load -> load.computing.values().stream().map(lease -> new Held(lease, load)));
    }

    /** How many ready batches the run could place in the next pass. One is always kept ready, to show that the run wants more. */
    int readyBatchesWanted(RunLoad run) {
        return run.waitsForController()
                ? 1
                : Math.max(1, Math.max(slotsEach - run.inFlight(), (slots - inFlight) / rivals));
    }

    int rivals() {
        return rivals;
    }
}

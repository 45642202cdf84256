package io.epiloop.runs.internal.sharing;

import io.epiloop.protocol.BatchId;
import io.epiloop.protocol.Progress.Attempt;
import io.epiloop.protocol.Progress.Heartbeat;
import io.epiloop.protocol.Progress.Heartbeat.Holding;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The workers that are alive, and what they report. Its time is a count of ticks, about one a second, which come through Kafka behind
 * the heartbeats. So it stands still while Kafka or this service is away or behind, and no worker is taken for dead on that account.
 */
public final class WorkerPool {
    /** A worker that has missed two heartbeats gets no new batch. */
    private static final int LONGEST_SILENCE = 5;

    final ComputeUsage usage = new ComputeUsage();
    final int leaseSeconds;

    private final Map<String, Worker> workers = new LinkedHashMap<>();
    private long now;
    private long listeningSince;

    public WorkerPool(int leaseSeconds) {
        this.leaseSeconds = leaseSeconds;
    }

    /** Returns whether the heartbeat tells of room for more batches, or of a first answer, so that the scheduler should look at once. */
    public boolean heard(Heartbeat heartbeat) {
        boolean isNews = !workers.containsKey(heartbeat.getWorker()) || heartbeat.getLeaving();
        Worker worker = workers.computeIfAbsent(heartbeat.getWorker(), Worker::new);
        if (worker.hasLeft()) {
            return false;
        }
        for (Holding holding : heartbeat.getHoldingsList()) {
            Holding before = worker.holdings.getOrDefault(holding.getBatch(), Holding.getDefaultInstance());
            charge(holding.getBatch(), before, holding.getBusySeconds(), holding.getReplicates());
            isNews |= holding.hasAwaited() != before.hasAwaited()
                    || holding.getAnsweredByCount() > before.getAnsweredByCount();
        }
        worker.update(heartbeat, now);
        return isNews;
    }

    /** A worker has delivered a batch's results. */
    public void ended(Attempt attempt) {
        Worker worker = workers.get(attempt.getWorker());
        Holding before = worker == null ? null : worker.holdings.remove(attempt.getBatch());
        charge(
                attempt.getBatch(),
                before == null ? Holding.getDefaultInstance() : before,
                attempt.getBusySeconds(),
                attempt.getBatch().getCount());
    }

    private void charge(BatchId batch, Holding before, double busySeconds, double replicates) {
        usage.charge(batch.getRunId(), busySeconds - before.getBusySeconds(), replicates - before.getReplicates());
    }

    /** Moves the time on, and forgets the workers whose leases have run out. Returns how many of those held a batch. */
    public int tick() {
        now++;
        usage.secondPassed();
        List<Worker> gone = workers.values().stream()
                .filter(worker -> now - worker.heardAt() > leaseSeconds)
                .toList();
        gone.forEach(worker -> workers.remove(worker.id));
        return (int) gone.stream()
                .filter(worker -> !worker.hasLeft() && !worker.holdings.isEmpty())
                .count();
    }

    /** Another instance may have had the heartbeats for a while, so an unknown worker need not be dead. */
    public void resumeListening() {
        listeningSince = now;
    }

    long now() {
        return now;
    }

    boolean isDead(String worker) {
        return !workers.containsKey(worker) && now - listeningSince > leaseSeconds;
    }

    @Nullable
    Worker get(String worker) {
        return workers.get(worker);
    }

    Collection<Worker> all() {
        return workers.values();
    }

    /** Those that may be given a batch. */
    List<Worker> available() {
        return workers.values().stream()
                .filter(worker ->
                        !worker.hasLeft() && worker.hasOurNumerics() && now - worker.heardAt() <= LONGEST_SILENCE)
                .toList();
    }

    public int size() {
        return available().size();
    }

    public int threads() {
        return available().stream().mapToInt(Worker::threads).sum();
    }

    /** The run's recent share of all threads' time, from 0 to 1. */
    public double share(String run) {
        return Math.min(1, usage.recentThreads(run) / Math.max(1, threads()));
    }

    /** The replicates simulated so far in each batch under way. */
    public Map<BatchId, Double> progress() {
        Map<BatchId, Double> simulated = new HashMap<>();
        workers.values().stream()
                .flatMap(worker -> worker.holdings.values().stream())
                .filter(holding -> holding.getReplicates() > 0)
                .forEach(holding -> simulated.merge(holding.getBatch(), holding.getReplicates(), Math::max));
        return simulated;
    }
}

package io.epiloop.runs.internal.sharing;

import io.epiloop.runs.internal.store.OpenBatch;

/**
 * The work that more workers could speed up. Runs that wait for a controller have none.
 *
 * @param backlogSeconds of one core, at each run's pace so far
 * @param backlogThreads how many threads would do that work in a minute, but no more for a run than it has batches left
 */
public record Backlog(int workers, int threads, double backlogSeconds, double backlogThreads) {
    public static final Backlog NONE = new Backlog(0, 0, 0, 0);

    private static final double SECONDS_TO_FINISH = 60;

    static Backlog of(Allocation allocation, WorkerPool pool) {
        double seconds = 0;
        double threads = 0;
        for (RunLoad run : allocation.runs()) {
            if (!run.competesForCores() || run.waitsForController()) {
                continue;
            }
            long open = run.run.batches().stream().mapToLong(OpenBatch::count).sum();
            // A run keeps a batch ready for as long as its round has more to cut.
            long uncut = run.ready.isEmpty() ? 0 : Math.max(0, run.run.replicatesLeft() - open);
            double replicates = (double) uncut
                    + run.ready.values().stream().mapToDouble(OpenBatch::count).sum()
                    + run.computing.values().stream()
                            .mapToDouble(lease -> lease.batch().count() * Math.max(0, 1 - lease.shareDone()))
                            .sum();
            double batches = run.ready.size()
                    + run.computing.size()
                    + (double) uncut * run.run.batches().size() / (double) open;
            double left = replicates * pool.usage.secondsPerReplicate(run.id);
            seconds += Double.isNaN(left) ? 0 : left;
            threads += Double.isNaN(left) ? 1 : Math.min(batches, left / SECONDS_TO_FINISH);
        }
        return new Backlog(pool.size(), pool.threads(), seconds, Math.ceil(threads));
    }
}

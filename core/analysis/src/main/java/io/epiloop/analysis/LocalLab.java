package io.epiloop.analysis;

import io.epiloop.engine.BatchSize;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.CostModel;
import io.epiloop.engine.internal.ProgressTally;
import io.epiloop.engine.internal.Watched;
import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Variant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** Simulates a study's rounds on a pool of threads, and collects the batches in the order in which they were submitted. */
final class LocalLab implements Study.Lab, AutoCloseable {
    private record PendingBatch(
            Study.Task task, Variant variant, Span span, ProgressTally tally, Future<BatchResult> result) {}

    private static final long REPORT_MS = 100;

    private final SpooledResults results;
    private final Controller controller;
    private final EngineOptions options;
    private final int threads;
    private final ExecutorService pool;
    private final Consumer<LocalRun.Standing> progress;
    private final Deque<PendingBatch> pending = new ArrayDeque<>();

    /** The values of the latest round's trials, keyed by the trial's id and the outcome's position. */
    private final Map<List<Integer>, double[]> trialValues = new HashMap<>();

    private LocalRun.Standing standing = new LocalRun.Standing(0, 0, "");
    private double furthest;
    private long startedAt = System.nanoTime();

    LocalLab(
            SpooledResults results,
            Controller controller,
            EngineOptions options,
            int threads,
            Consumer<LocalRun.Standing> progress) {
        ExecutorService workers = Executors.newFixedThreadPool(threads);
        this.results = results;
        this.controller = controller;
        this.options = new EngineOptions(
                options.vector(),
                options.holds(),
                () -> workers.isShutdown() || options.cancelled().getAsBoolean());
        this.threads = threads;
        this.pool = workers;
        this.progress = progress;
    }

    @Override
    public void run(Study.Round round) {
        trialValues.clear();
        standing = new LocalRun.Standing(standing.done(), standing.done() + round.replicatesLeft(), round.stage());
        for (Study.Task task : round.tasks()) {
            Variant variant = task.variant().get();
            int size = BatchSize.local(
                    variant,
                    CostModel.guess(variant).seconds(),
                    task.span().count(),
                    (2 * threads - 1) / round.tasks().size() + 1);
            // The result of a wide batch holds all its values, so few may wait to be collected.
            int mostPending = BatchSize.most(variant) < Span.BLOCK ? threads + 1 : 3 * threads;
            for (Span span : task.span().cut(size)) {
                submit(task, variant, span);
                collect(mostPending);
            }
        }
        collect(0);
    }

    private void submit(Study.Task task, Variant variant, Span span) {
        ProgressTally tally = new ProgressTally();
        EngineOptions watched = Watched.by(tally, options);
        pending.add(new PendingBatch(
                task,
                variant,
                span,
                tally,
                pool.submit(() -> BatchResults.packed(
                        BatchResults.simulate(variant, span, controller, watched, !task.isTrial())))));
    }

    @Override
    public double[] values(int id, int outcome, int count) {
        double[] values = trialValues.get(List.of(id, outcome));
        return values != null ? values : results.outcome(id, outcome, new Span(0, count));
    }

    @Override
    public void found(Conclusion conclusion) {
        results.conclude(conclusion);
        startedAt = System.nanoTime();
    }

    @Override
    public void settled(Conclusion conclusion) {
        results.conclude(conclusion);
    }

    void finish() {
        results.finish(Math.rint((double) (System.nanoTime() - startedAt) / 1e6) / 1000);
    }

    /** Waits for the oldest batches, until no more than {@code leavePending} are left. That bounds the results held in memory. */
    private void collect(int leavePending) {
        while (pending.size() > leavePending) {
            BatchResult result = await(pending.element());
            PendingBatch next = pending.remove();
            if (next.task().isTrial()) {
                int each = BatchResults.valuesEach(next.variant());
                for (int outcome : next.task().watched()) {
                    double[] all = trialValues.computeIfAbsent(
                            List.of(next.task().id(), outcome),
                            key -> new double[each * next.task().span().count()]);
                    double[] own = BatchResults.outcome(
                            result, outcome, each * next.span().count());
                    System.arraycopy(own, 0, all, each * next.span().first(), own.length);
                }
            } else {
                results.add(next.task().id(), next.span(), result);
            }
            standing = new LocalRun.Standing(standing.done() + next.span().count(), standing.total(), standing.stage());
            report();
        }
    }

    private void report() {
        double simulated = (double) standing.done();
        for (PendingBatch batch : pending) {
            simulated += Math.min(batch.span().count(), batch.tally().replicates());
        }
        // Sums in another order may round lower.
        furthest = Math.max(furthest, simulated);
        progress.accept(new LocalRun.Standing(standing.done(), standing.total(), standing.stage(), furthest));
    }

    private BatchResult await(PendingBatch batch) {
        try {
            while (true) {
                try {
                    return batch.result().get(REPORT_MS, TimeUnit.MILLISECONDS);
                } catch (TimeoutException stillRunning) {
                    report();
                }
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof SimulationException failure) {
                throw failure.inVariant(batch.task().nameOf(batch.variant()));
            }
            throw new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}
